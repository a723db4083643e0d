import pytest

from tests.helpers import OLD_OPENGL, ROOT, assert_same, linux_only, python
from tests.random_scenes import random_scene
from viewer.render.difference import difference
from viewer.render.renderer import offscreen_renderer

SIZE = (160, 120)
# Mesa leaves out the specification's clamp between the colour sum and fog. Those scenes are
# compared all the same, with just that clamp taken out of the twin.
AS_MESA = (("clamp(color, 0.0, 1.0), fog_factor", "color, fog_factor"),)


def both_sides(seed, patches=()):
    renderer, scene = offscreen_renderer(), random_scene(seed)
    if (
        scene.fog
        and scene.light_model.separate_specular
        and "pipe" in renderer.driver()["renderer"]
    ):
        patches += AS_MESA
    return renderer.picture(scene, SIZE), renderer.picture(scene, SIZE, "shader", patches)


@pytest.mark.parametrize(
    "seed", [*range(40), *(pytest.param(n, marks=pytest.mark.slow) for n in range(40, 300))]
)
def test_the_twin_is_within_one_level_of_the_fixed_path(mesa, seed):
    assert_same(*both_sides(seed))


@linux_only
@pytest.mark.parametrize(
    ("variables", "said"),
    [({"GALLIUM_DRIVER": "softpipe"}, "softpipe"), (OLD_OPENGL, "'2.1 Mesa")],
    ids=["softpipe", "OpenGL 2.1"],
)
def test_on_other_drivers(variables, said):
    code = (
        "from tests.render.test_twin import *\n"
        "for seed in range(40): assert_same(*both_sides(seed))\n"
        "print(offscreen_renderer().driver())"
    )
    done = python("-c", code, LIBGL_ALWAYS_SOFTWARE="1", **variables)
    assert said in done.stdout, done.stderr


@pytest.mark.parametrize(
    "patch",
    [
        ("material.emission + ", ""),
        ("material.ambient * scene_ambient", "vec3(0.0)"),
        ("material.ambient * light.ambient", "vec3(0.0)"),
        ("max(n_dot_l, 0.0) * matte", "abs(n_dot_l) * matte"),
        ("vec3(1.0, d, d * d)", "vec3(1.0, d, d)"),
        ("power(cos_angle, light.spot_exponent)", "1.0"),
        ("if (n_dot_l <= 0.0)", "if (false)"),
        ("local_viewer ? unit", "false ? unit"),
        ("n * normal_scale", "n"),
        ("-eye_normal", "eye_normal"),
        ("exponent == 0.0 ? 1.0", "exponent == 0.0 ? 0.0"),
        ("if (tracks[1])", "if (false)"),
        ("-thickness * thickness", "-thickness"),
    ],
    ids=lambda patch: patch[0],
)
def test_the_comparison_fails_when_a_term_is_broken(mesa, patch):
    assert any(difference(*both_sides(seed, (patch,))).max() > 1 for seed in range(300))


def test_the_twin_reads_none_of_the_fixed_pipelines_state():
    text = "".join(path.read_text("utf-8") for path in (ROOT / "viewer/render/glsl").glob("*.*"))
    assert "void main" in text
    assert not any(name in text for name in ("gl_Light", "Material.", "gl_NormalMatrix", "gl_Fog."))
