"""The rule for each finding code. A rule looks at a survey, and yields what it finds."""

from collections.abc import Callable, Iterator

from viewer.analysis.check.finding import Finding
from viewer.analysis.check.programs import calls, leaks, lenses, stacks, vanished
from viewer.analysis.check.rules import (
    depth,
    exposure,
    lights,
    materials,
    normals,
    notes,
    spots,
    tessellation,
    visibility,
)
from viewer.analysis.check.survey import Survey


def projection_on_modelview(survey: Survey) -> Iterator[Finding]:
    yield from stacks.projection_on_modelview(survey)
    yield from lenses.wiped_from_modelview(survey)


def camera_on_projection(survey: Survey) -> Iterator[Finding]:
    yield from stacks.camera_on_projection(survey)
    yield from lenses.wiped_from_projection(survey)


def out_of_view(survey: Survey) -> Iterator[Finding]:
    causes = list(stacks.broken_camera(survey)) or list(lenses.never_made(survey))
    yield from causes or list(vanished.vanished(survey)) or visibility.out_of_view(survey)


def wrong_normals(survey: Survey) -> Iterator[Finding]:
    yield from stacks.flattened_normals(survey)
    yield from normals.wrong_normals(survey)


RULES: dict[str, Callable[[Survey], Iterator[Finding]]] = {
    "gl-error": calls.gl_error,
    "short-array": calls.short_array,
    "never-shown": calls.never_shown,
    "projection-on-modelview": projection_on_modelview,
    "camera-on-projection": camera_on_projection,
    "no-projection": depth.no_projection,
    "depth-not-cleared": depth.depth_not_cleared,
    "out-of-view": out_of_view,
    "no-depth-buffer": depth.no_depth_buffer,
    "no-depth-test": depth.no_depth_test,
    "state-leak": leaks.state_leak,
    "lighting-off": lights.lighting_off,
    "texture-replaces-lighting": materials.texture_replaces_lighting,
    "incomplete-texture": calls.incomplete_texture,
    "no-light": lights.no_light,
    "black-light": lights.black_light,
    "color-range": exposure.color_range,
    "wrong-winding": visibility.wrong_winding,
    "missing-normals": normals.missing_normals,
    "flipped-normals": normals.flipped_normals,
    "wrong-normals": wrong_normals,
    "rescale-nonuniform": normals.rescale_nonuniform,
    "unnormalized-normals": normals.unnormalized_normals,
    "color-ignored": materials.color_ignored,
    "material-overridden": materials.material_overridden,
    "black-material": materials.black_material,
    "attenuation-ignored": lights.attenuation_ignored,
    "spot-ignored": spots.spot_ignored,
    "spot-misses": spots.spot_misses,
    "light-behind": lights.light_behind,
    "attenuation-too-strong": exposure.attenuation_too_strong,
    "fog-hides": exposure.fog_hides,
    "shininess-zero": materials.shininess_zero,
    "coarse-mesh": tessellation.coarse_mesh,
    "texture-dims-highlight": materials.texture_dims_highlight,
    "saturated": exposure.saturated,
    "nothing-lit": notes.nothing_lit,
    "ambient-floor": notes.ambient_floor,
    "light-not-enabled": calls.light_not_enabled,
    "light-before-camera": stacks.light_before_camera,
    "light-follows-object": stacks.light_follows_object,
}
