"""One finding for each mistake in a program, however many objects it spoils."""

from collections import Counter
from dataclasses import replace

from viewer.analysis.check.finding import Finding

# Findings of these kinds in one function are most likely one mistake.
BY_FUNCTION = (
    "missing-normals",
    "flipped-normals",
    "wrong-normals",
    "color-ignored",
    "coarse-mesh",
)
# And one call mends all of these.
ONCE = (
    "lighting-off", "no-light", "no-depth-test", "no-depth-buffer", "saturated", "ambient-floor",
    "unnormalized-normals", "camera-on-projection", "light-before-camera", "texture-dims-highlight",
    "light-follows-object",
)  # fmt: skip


def without_repeats(findings: list[Finding]) -> list[Finding]:
    groups: dict[tuple[str, bool, object], list[Finding]] = {}
    fixes = Counter(each.gl for each in findings)
    for number, each in enumerate(findings):
        key: object = number
        if each.source:
            key = each.source, each.subject if each.subject.startswith(("light", "GL_")) else ""
            if each.code == "color-ignored" and fixes[each.gl] > 1:
                key = each.gl
            elif each.code in BY_FUNCTION:
                key = each.source.file, each.source.function
            elif each.code in ONCE:
                key = None
        groups.setdefault((each.code, each.is_note, key), []).append(each)
    merged = []
    for (code, is_note, key), (first, *rest) in groups.items():
        if is_note and (code, False, key) in groups:
            continue
        lines = sorted({x.line for x in rest if x.line and x.file == first.file} - {first.line})
        listed = ", ".join(map(str, lines[:6]))
        if len(lines) > 6:
            listed += " and more"
        noun = "lines" if len(lines) > 1 else "line"
        more = f" Likewise on {noun} {listed}." if lines else ""
        edits = {path: value for each in (first, *rest) for path, value in each.edits.items()}
        merged.append(replace(first, message=first.message + more, edits=edits))
    return merged
