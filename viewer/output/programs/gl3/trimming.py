"""Cutting a template down to what one scene uses.

`Facts` gives, for a condition, the values that it takes in the scene. Where it is always true or
always false, only that branch is kept. Where it varies, the `if` stays, and its uniform with it.
"""

import re

Facts = dict[str, set[bool]]

COMMENT = re.compile(r"//.*")
INNERMOST_SECTION = re.compile(r"^#if (\w+)\n((?:(?!#if ).*\n)*?)#endif\n", re.MULTILINE)
DECLARATION = re.compile(
    r"(?P<indent> *)(?:layout\(.*?\) )?(?P<qualifier>uniform |const |in |out )?"
    r"(?:\w?vec\d|mat\d|float|int|bool|sampler2D|Light|Material) (?P<name>\w+)( =|;|\[)"
)
DEFINITION = re.compile(r"^(?://.*\n)*\w+ (\w+[( ]).*\{\n(?:.*\n)*?\};?\n", re.MULTILINE)


def with_sections(text: str, facts: Facts) -> str:
    """Resolve each #if, #else and #endif. A section is kept if its condition is ever true."""

    def chosen(section: re.Match[str]) -> str:
        if_true, _, if_false = section[2].partition("#else\n")
        return if_true if True in facts[section[1]] else if_false

    while INNERMOST_SECTION.search(text):
        text = INNERMOST_SECTION.sub(chosen, text)
    return text


def with_branches(text: str, facts: Facts) -> str:
    """Resolve each `if (...) {} else {}` and `= ... ? ... : ...;` whose condition never varies."""
    for condition, values in facts.items():
        if len(values) > 1:
            continue
        name, group = re.escape(condition), "yes" if True in values else "no"
        statement = (
            rf"(?m)^( *)if \({name}\) \{{\n(?P<yes>(?:\1 .*\n)*)"
            r"(?:\1\} else \{\n(?P<no>(?:\1 .*\n)*))?\1\}\n"
        )
        for found in reversed(list(re.finditer(statement, text))):
            branch = re.sub(r"(?m)^    ", "", found[group] or "")
            text = text[: found.start()] + branch + text[found.end() :]
        text = re.sub(rf"= {name} \? (?P<yes>.*) : (?P<no>.*);", rf"= \g<{group}>;", text)
    return text


def mentions(name: str, text: str) -> int:
    return len(re.findall(rf"(?<![\w.]){re.escape(name)}\b", COMMENT.sub("", text)))


def without_unused(text: str) -> str:
    """Drop functions, structs, fields and variables that nothing reads, until none is left."""
    before = None
    while text != before:
        before = text
        for found in reversed(list(DEFINITION.finditer(text))):
            uses = re.findall(rf"\b{re.escape(found[1])}", COMMENT.sub("", text))
            if len(uses) == 1 and found[1] != "main(":
                text = text[: found.start()] + text[found.end() :]
        text = without_unused_lines(text)
    return text


def without_unused_lines(text: str) -> str:
    lines = text.splitlines(keepends=True)
    kept, struct = [], ""
    for number, line in enumerate(lines):
        struct = line.split()[1] if line.startswith("struct") else struct * (line[0] != "}")
        found = DECLARATION.match(line)
        if not found or found["qualifier"] == "out ":
            is_used = True
        elif struct:  # the templates call a Light "light", and a Material "material"
            is_used = mentions(f"{struct.lower()}.{found['name']}", text) > 0
        else:
            rest = "".join(lines[number + 1 :])
            scope = rest.partition("\n}")[0] if found["indent"] else rest
            is_used = mentions(found["name"], scope) > 0
        if is_used:
            kept.append(line)
    return "".join(kept)


def without_unread_outputs(vertex: str, fragment: str) -> str:
    for name in re.findall(r"(?m)^out \w+ (\w+);", vertex):
        if not mentions(name, fragment):
            vertex = re.sub(rf"(?m)^(out \w+ {name};| +{name} = .*)\n", "", vertex)
    return vertex


def tidied(text: str) -> str:
    """With no braces round a single line, no runs of blank lines, and comments in a column."""
    text = re.sub(r"(?m)^( *)(if \(.*\)) \{\n(\1    (?!if).*\n)\1\}\n", r"\1\2\n\3", text)
    text = re.sub(r"(?m)^(#version.*)\n+", r"\1\n\n", re.sub(r"\n{3,}", "\n\n", text))
    return aligned(text.strip(), "//")


def aligned(text: str, mark: str) -> str:
    """With the comments at the ends of neighbouring lines in one column."""

    def in_a_column(lines: re.Match[str]) -> str:
        pairs = [line.split(f"  {mark} ", 1) for line in lines[0].splitlines()]
        column = max(len(code) for code, _ in pairs)
        return "".join(f"{code:{column}}  {mark} {comment}\n" for code, comment in pairs)

    return re.sub(rf"(?m)(^.*[;,)]  {mark} gl.*\n)+", in_a_column, text + "\n")[:-1]
