"""A probe's working in LaTeX, for a problem sheet. It needs only the amsmath package."""

import re
from collections.abc import Iterable, Iterator

from viewer.analysis.probe.pixel import Probe
from viewer.geometry.vectors import dot
from viewer.lighting.equation import LightTerms
from viewer.output.diagrams import working
from viewer.output.diagrams.working import Site, Step, factor, number, triple
from viewer.terminal import printable

SIGNS = {"·": r"\cdot ", "−": "-", "π": r"\pi ", "≤": r"\le ", "°": r"^\circ ", "max": r"\max"}
SPECIAL = {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "·": r"$\cdot$",
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
}  # fmt: skip
# A sign, a vector, or some words with the space that parts them from a number.
TOKEN = re.compile(r"max|[·−π≤°]|\b[NLVHRS]\b|((?<=[\d,]) )?([A-Za-z]{2,}[ ,]*)+")
LONG_LINE = 56  # letters of a formula and its numbers, above which they take a line each


def as_text(text: str) -> str:
    """Words that mean only themselves, whatever a user has put in a name."""
    escaped = "".join(SPECIAL.get(x, x) for x in printable(" ".join(text.split())))
    return re.sub(r'"([^"]*)"', r"``\1''", escaped)


def as_math(text: str) -> str:
    def translated(token: re.Match[str]) -> str:
        if token[0] in SIGNS:
            return SIGNS[token[0]]
        return rf"\mathbf{{{token[0]}}}" if len(token[0]) == 1 else rf"\text{{{token[0]}}}"

    return TOKEN.sub(translated, text)


def aligned(steps: Iterable[Step]) -> str:
    lines = []
    for step in steps:
        name, line = as_math(step.name), ""
        for side in filter(None, (step.formula, step.numbers, step.result)):
            if line and len(line) + len(side) > LONG_LINE:
                lines.append(f"{name} &{as_math(line)}")
                name, line = "", ""
            line += f"= {side} "
        *first, last = line.split(" + ") if len(line) > 1.5 * LONG_LINE else [line]
        for piece in first:  # a blend of three colours
            lines.append(f"{name} &{as_math(piece)} + {{}}")
            name = ""
        note = rf"\qquad {as_math(step.note)}" if step.note else ""
        lines.append(f"{name} &{as_math(last)}{note}")
    body = " \\\\\n".join(f"  {line.strip()}" for line in lines)
    return f"\\begin{{align*}}\n{body}\n\\end{{align*}}"


def listed(values: dict[str, str]) -> str:
    return ", ".join(f"${as_math(f'{name} = {value}')}$" for name, value in values.items())


def site_givens(site: Site) -> str:
    colors = {
        f"k_{name[0]}": factor(site.color(name)) for name in ("ambient", "diffuse", "specular")
    }
    is_classic = site.model in ("blinn", "phong")
    shape = {"n": site.material.shininess} if is_classic else {"m": site.material.roughness}
    place = listed({"P": triple(site.position), "N": triple(site.n)})
    material = listed(colors | {name: number(value) for name, value in shape.items()})
    ambient = listed({"I_a": factor(site.light_model.ambient)})
    return f"{place}. The material has {material}. The scene's ambient light is {ambient}."


def light_givens(terms: LightTerms) -> str:
    light = terms.light
    place = "far away, towards" if light.is_directional else "at"
    values = {
        f"L_{name[0]}": factor(getattr(light, name)) for name in ("ambient", "diffuse", "specular")
    }
    if light.spot_cutoff != 180:
        values |= {"S": triple(light.spot_direction), "e": number(light.spot_exponent)}
        values |= {"cutoff": f"{light.spot_cutoff:g}°"}
    position = as_math(triple(light.position))
    return f"Light {light.number} is {place} $Q = {position}$, with {listed(values)}."


def vector_steps(site: Site, terms: LightTerms) -> Iterator[Step]:
    vectors = site.vectors(terms)
    if terms.light.is_directional:
        yield Step("L", "Q / |Q|", result=triple(vectors["L"]))
    else:
        yield Step("d", "|Q − P|", result=number(terms.distance[site.index]))
        yield Step("L", "(Q − P) / d", result=triple(vectors["L"]))
    yield Step("N·L", result=number(terms.n_dot_l[site.index]))
    if site.model == "phong":
        yield Step("R", "2(N·L)N − L", result=triple(vectors["R"]))
        yield Step("R·V", result=number(dot(vectors["R"], vectors["V"]), 4))
    else:
        yield Step("H", "(L + V) / |L + V|", result=triple(vectors["H"]))
        yield Step("N·H", result=number(dot(vectors["N"], vectors["H"]), 4))


def site_paragraphs(site: Site, title: str) -> Iterator[str]:
    yield f"\n\\paragraph{{{title}}} In eye space, {site_givens(site)}"
    formula = "−P / |P|" if site.light_model.local_viewer else ""
    steps = [Step("V", formula, result=triple(site.terms.v[site.index])), *working.own_steps(site)]
    for terms in site.terms.lights:
        yield aligned(steps)
        yield light_givens(terms)
        steps = [*vector_steps(site, terms), *working.light_steps(site, terms)]
    yield aligned([*steps, working.sum_step(site)])


def probe_latex(probe: Probe) -> str:
    working.check_explained(probe)
    sites = working.sites_of(probe)
    titles = [f"Vertex {name}." for name in "ABC"] if len(sites) == 3 else [working.place_of(probe)]
    lines = [r"% Needs \usepackage{amsmath}. Colours multiply channel by channel."]
    lines.append(as_text(working.opening(probe)))
    for site, title in zip(sites, titles, strict=False):
        lines += site_paragraphs(site, title)
    if probe.hit:
        how = (
            "Each sum is kept within 0 to 1, and the three are blended." if len(sites) == 3 else ""
        )
        lines += [
            f"\n\\paragraph{{The pixel.}} {how}".rstrip(),
            aligned(working.closing_steps(probe)),
        ]
    return "\n".join([*lines, *map(as_text, working.remarks(probe))])
