"""Which light, object and line of a program are selected."""

from viewer.scene.layers import in_layer, path_in
from viewer.scene.origin import Source
from viewer.scene.parts import parts_of
from viewer.scene.record import KeyPath
from viewer.scene.table import Light, Scene
from viewer.ui.documents.document import Document


def source_of(scene: Scene, path: KeyPath) -> Source | None:
    """The call that set a key. For a key of an object that has none, the call that drew it."""
    drawing = scene.sources.get(path[:2]) if path[0] == "objects" else None
    is_shape = path[2:] in ((), ("shape",), ("vertices",), ("detail",), ("name",), ("normals",))
    return scene.sources.get(path) or (drawing if is_shape else None)


class Selection:
    document: Document

    def clear_selection(self) -> None:
        self.light = self.object = 0
        self.has_first_light = False  # a program's lights come only with its first frame
        self.solo: int | None = None  # the one light that is shown
        self.layer: str | None = None  # whose lights are listed
        self.pointed: Source | None = None  # the line that is lit up
        self.wanted_tabs: set[str] = set()  # for the panel to bring up
        self.keep_selection_legal()

    def keep_selection_legal(self) -> None:
        scene = self.document.scene
        self.layer = self.layer if self.layer in scene.layers else None
        if scene.objects and not self.has_first_light:
            self.light = next((light.number for light in self.lights if light.enabled), 0)
            self.has_first_light = True
        self.light = max(0, min(self.light, len(self.lights) - 1))
        self.object = max(0, min(self.object, len(scene.objects) - 1))
        if self.solo is not None and self.solo >= len(self.lights):
            self.solo = None

    @property
    def lights(self) -> tuple[Light, ...]:
        """Those of the selected layer."""
        return in_layer(self.document.scene, self.layer).lights

    def path_to(self, *path: str | int) -> KeyPath:
        """Where a light's key is written, for the selected layer."""
        return path_in(self.document.scene, self.layer, path)

    def point_at(self, source: Source | None, is_asked: bool = False) -> None:
        """`is_asked`: the user clicked to see the line, so the source comes to the front."""
        self.pointed = source or self.pointed
        if source and is_asked:
            self.wanted_tabs.add("Source")

    def point_at_key(self, path: KeyPath) -> None:
        self.point_at(source_of(self.document.scene, path))

    def select_light(self, number: int, key: str = "position") -> None:
        self.light = number
        self.point_at_key(self.path_to("lights", number, "enabled"))
        self.point_at_key(self.path_to("lights", number, key))

    def select_object(self, index: int) -> None:
        """Its lights are selected with it, unless it is unlit."""
        scene, self.object = self.document.scene, index
        if any(part.index == index and part.state.lighting for part in parts_of(scene)):
            self.layer = scene.objects[index].layer
        self.point_at_key(("objects", index))
        self.keep_selection_legal()

    def select_key(self, path: KeyPath) -> None:
        """Select the light or the object that has this key, and bring up its tab."""
        scene, tab = self.document.scene, "Scene"
        self.layer, own = (str(path[1]), path[2:]) if path[0] == "layers" else (None, path)
        if own[:1] == ("lights",):
            self.light, tab = int(own[1]), "Lights"
        elif path[0] == "objects":
            self.select_object(int(path[1]))
            tab = "Objects"
        elif path[0] == "materials":
            users = (part.index for part in parts_of(scene) if path[1] in part.material_keys)
            self.select_object(next(users, self.object))
            tab = "Objects"
        self.wanted_tabs.add(tab)
        self.point_at(scene.sources.get(path))
        self.keep_selection_legal()
