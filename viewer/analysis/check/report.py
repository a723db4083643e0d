"""Finding a scene's lighting mistakes, root causes first.

The rules run in order. What one finds is mended in a working copy before the next looks, so a
mere consequence is never reported.
"""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

from viewer.analysis.check.finding import STOPS, Finding
from viewer.analysis.check.programs.c_syntax import in_c
from viewer.analysis.check.programs.intent import as_meant
from viewer.analysis.check.programs.repeats import without_repeats
from viewer.analysis.check.programs.wording import in_program
from viewer.analysis.check.rules import RULES
from viewer.analysis.check.survey import Survey
from viewer.errors import SceneError
from viewer.inputs import is_python
from viewer.scene.codes import FINDING_CODES, NOTE_CODES
from viewer.scene.edit import edit_scene
from viewer.scene.layers import path_in
from viewer.scene.parts import parts_of
from viewer.scene.table import Scene
from viewer.scene.view import DEFAULT_SIZE, Size
from viewer.terminal import hanging

# A fix for something else can bring these about, so they count only if the scene had them already.
SIDE_EFFECTS = ("coarse-mesh", "texture-dims-highlight", "saturated")
# Their fixes are guesses at what was meant, so later rules look at the scene as it is.
NOT_MENDED = ("attenuation-ignored", "spot-ignored", "coarse-mesh", "saturated", *NOTE_CODES)
# These say little under a camera that is not the user's, or about only some of the objects.
BY_CAMERA = ("spot-misses", "light-behind", "fog-hides")
# New normals are made from the winding, which in a program may be anything.
NEW_NORMALS = ("missing-normals", "wrong-normals")
BY_NORMALS = ("flipped-normals", "wrong-normals", *BY_CAMERA, *SIDE_EFFECTS)
MOST_LAYERS = 12
NO_LINES = "To see files and lines in place of the calls' numbers, build the program with -g."


@dataclass(frozen=True)
class Report:
    findings: list[Finding]
    expected: list[Finding]  # those whose codes the scene declares under `expect`
    notes: list[Finding] = field(default_factory=list)  # what may be meant

    def as_json(self) -> dict[str, Any]:
        return {name: [each.as_json() for each in found] for name, found in vars(self).items()}

    def as_text(self, clean: str = "No findings.") -> str:
        lines = [entry(each, each.message, f"Fix: {each.fix}") for each in self.findings] or [clean]
        lines += [entry(each, f"On purpose: {each.message}") for each in self.expected]
        for each in self.notes:
            lines.append(entry(each, f"Note: {each.message}", f"If that is not meant: {each.fix}"))
        if any(each.source and not each.line for each in self.findings + self.notes):
            lines.append(NO_LINES)
        return "\n".join(lines)


def entry(finding: Finding, first: str, *more: str) -> str:
    if finding.source is None:
        return hanging(finding.code, first, *more)
    label = f"{finding.source.place} "
    if len(label) > 30:  # a long path gets a line of its own
        return f"{label} {finding.code}\n{hanging('', first, *more, indent=4)}"
    return hanging(label, f"{finding.code}  {first}", *more, indent=len(label) + 1)


def surveys_of(scene: Scene, size: Size) -> list[Survey]:
    """One for the objects that are in no layer, and one for each of the larger layers."""
    sizes: Counter[str | None] = Counter({None: 2**31})
    for part in parts_of(scene):
        sizes[part.source.layer] += len(part.mesh.triangles)
    return [Survey(scene, size, layer) for layer, _ in sizes.most_common(MOST_LAYERS)]


def apply_rule(code: str, surveys: list[Survey]) -> list[Finding]:
    found: list[list[Finding]] = []
    for survey in surveys:
        new = list(RULES[code](survey))
        if survey.frame:
            meant = filter(None, (as_meant(each, survey) for each in new))
            new = [in_program(each, survey) for each in meant]
        if code in BY_CAMERA and not survey.lit and survey is not surveys[0]:
            continue
        found.append([in_layer_terms(each, survey) for each in new])
    if code in BY_CAMERA:
        everywhere = set.intersection(*({each.subject for each in new} for new in found))
        return [each for each in found[0] if each.subject in everywhere]
    return [each for new in found for each in new]


def in_layer_terms(finding: Finding, survey: Survey) -> Finding:
    edits = {path_in(survey.whole, survey.layer, path): x for path, x in finding.edits.items()}
    return replace(finding, edits=edits)


def check_scene(scene: Scene, size: Size = DEFAULT_SIZE) -> Report:
    """Only the shape of `size` matters: it decides what is in view."""
    original = working = surveys_of(scene, size)
    found: list[Finding] = []
    is_reframed = False
    for code in (*FINDING_CODES, *NOTE_CODES):
        if code in BY_CAMERA and is_reframed:
            continue
        if code in NOTE_CODES:
            new = [replace(each, is_note=True) for each in apply_rule(code, original)]
            found += [each for each in new if not is_told(each, found)]
            continue
        new = apply_rule(code, working)
        if new and code in SIDE_EFFECTS and working is not original:
            subjects = {finding.subject for finding in apply_rule(code, original)}
            new = [finding for finding in new if finding.subject in subjects]
        if scene.origin and code in BY_NORMALS:
            told = (*NEW_NORMALS, "flipped-normals") if code == "wrong-normals" else NEW_NORMALS
            guessed = {each.path for each in found if each.code in told}
            new = [x for x in new if x.path not in guessed and not (guessed and code in BY_CAMERA)]
        found += new
        if any(each.subject == STOPS for each in new):
            break
        seen = {patch.part.name for patch in original[0].patches} if code == "out-of-view" else ()
        if seen and not any(finding.subject in seen for finding in new):
            continue  # the rest of the picture is judged as the user sees it
        edits = {path: x for each in new if not each.is_note for path, x in each.edits.items()}
        if edits and code not in NOT_MENDED:
            is_reframed |= code == "out-of-view"
            try:
                working = surveys_of(edit_scene(working[0].whole, edits), size)
            except SceneError:  # the scene is at the edge of the limits; what is found stands
                break
    found = without_repeats(found)
    if scene.origin and not is_python(scene.origin.program):
        found = list(map(in_c, found))
    unexpected = [each for each in found if each.code not in scene.expect]
    return Report(
        findings=[each for each in unexpected if not each.is_note],
        expected=[each for each in found if each.code in scene.expect and not each.is_note],
        notes=[each for each in unexpected if each.is_note],
    )


def is_told(note: Finding, found: list[Finding]) -> bool:
    """Whether a finding says it already, or takes away what the note is about."""
    codes = {each.code for each in found if not each.is_note}
    if note.code == "nothing-lit":
        return "lighting-off" in codes
    if note.code == "ambient-floor":
        return "light-behind" in codes or "color-range" in codes
    return "camera-on-projection" in codes
