"""For each exercise, a plausible wrong answer; and for each lab, another right one.

An answer is a change to the solution's source: the text to find, and what to put there. A wrong
one has a third part, which its hint must contain.
"""

WRONG = {
    "switch_it_on": ("    glEnable(GL_LIGHT0)\n", "", "Lights enabled: 0"),
    "wireframe": ("glDisable(GL_LIGHTING)", "pass", "GL_LIGHTING is on"),
    "blue_sky": ("0.1, 0.3, 0.9", "0.9, 0.3, 0.1", "wrong colour"),
    "ambient_level": ("(0.2 + 0.3)", "0.3", "scene's ambient light is missing"),
    "light_the_lamp": ("1.5, 1, 1]", "1.5, 1, 0]", "is a direction"),
    "paint_it": (
        "GL_AMBIENT_AND_DIFFUSE",
        "GL_DIFFUSE",
        "GL_AMBIENT has the value that OpenGL starts with",
    ),
    "aim_the_sun": ("[-1, 1, 1, 0]", "[1, -1, -1, 0]", "the opposite way"),
    "sixty_degrees": (" * 255", "", "from 0 to 255"),
    "the_missing_blue": ("[0, 0, 1, 1]", "[1, 0, 1, 1]", "GL_DIFFUSE is the wrong colour"),
    "make_it_shine": ("40", "30", "GL_SHININESS is too small"),
    "halfway": ("0.866**8", "0.5**8", "R·V"),
    "find_the_highlight": ("VIEWER, GL_TRUE", "VIEWER, 0", "LOCAL_VIEWER is off"),
    "match_phong": ("40", "20", "larger exponent"),
    "a_lamp": ("0.6, 0, 1]", "0.6, 0, 0]", "Look at the w"),
    "who_moves": (
        "    camera()\n    glLightfv(GL_LIGHT0, GL_POSITION, [3, 2, 1, 1])",
        "    glLightfv(GL_LIGHT0, GL_POSITION, [3, 2, 1, 1])\n    camera()",
        "moves with the camera",
    ),
    "four_away": ("/ (0.4 + 0.05 * 4**2)", "", "Attenuation is missing"),
    "mix_white": ("GL_LIGHT2, GL_DIFFUSE", "GL_LIGHT2, GL_SPECULAR", "GL_DIFFUSE is black"),
    "a_tube": ("GL_QUADRATIC", "GL_LINEAR", "GL_LINEAR_ATTENUATION is too large"),
    "make_a_spot": ("35", "70", "half the angle"),
    "soften_it": ("EXPONENT, 11", "EXPONENT, 20", "too large"),
    "take_aim": ("1 - -2, 0 - 3, 0 - 1", "-3, 3, 1", "points the opposite way"),
    "thirty_degrees_out": ("0.866**4 * ", "", "spot's"),
    "the_vanished_pool": ("100", "2", "between them"),
    "brass": ("27.9", "0.218", "GL_SHININESS is too small"),
    "three_grey_balls": ("glEnable(GL_COLOR_MATERIAL)", "pass", "lighting ignores glColor"),
    "two_faces": ("TWO_SIDE, GL_TRUE", "TWO_SIDE, GL_FALSE", "TWO_SIDE is off"),
    "keep_the_highlight": (
        "GL_LIGHT_MODEL_COLOR_CONTROL",
        "GL_LIGHT_MODEL_LOCAL_VIEWER",
        "LOCAL_VIEWER is on",
    ),
    "textbook_form": (
        "[0.3, 0.3, 0.3, 1]",
        "[0.3 * c for c in color] + [1]",
        "GL_SPECULAR is the wrong",
    ),
    "burnt_out": ("glScalef(0.5, 0.5, 0.5)", "pass", "scaled"),
    "four_times_the_size": ("0.7 / 4", "0.7", "1 long"),
    "stretched": ("GL_NORMALIZE", "GL_RESCALE_NORMAL", "wrong length"),
    "face_normals": ("face_normal(face)", "-face_normal(face)", "points outwards"),
    "vertex_normals": ("unit(sum(", "(sum(", "length 1"),
    "facets": ("GL_FLAT", "GL_SMOOTH", "GL_SMOOTH"),
    "along_the_scan_line": ("0.25 * left + 0.75 * right", "0.75 * left + 0.25 * right", "Too low"),
    "the_same_but_flat": ("0.6 * 255", "255", "Too high"),
    "every_pixel": ("shader.shading", "shader.model", "should not be gouraud"),
    "without_a_shader": ("40", "2", "triangles still show"),
    "mist": ("glFogi(GL_FOG_MODE, GL_LINEAR)", "pass", "GL_FOG_MODE should not be GL_EXP"),
    "four_deep": (" + (1 - f) * 0.2", "", "Too low"),
    "black_teapots": ("0.7, 0.75, 0.8", "1, 1, 1", "too bright"),
    "a_map": ("glDisable(GL_LIGHTING)", "pass", "GL_LIGHTING is on"),
    "emission_and_ambient": (" + lights[0].ambient", "", "own ambient term"),
    "diffuse": ("normal_matrix *", "mat3(modelview) *", "inverse transpose"),
    "specular": ("dot(n, h)", "reflect(-l, n).z", "R·V"),
    "attenuation_and_spot": (
        "return SHADE",
        'return SHADE.replace("attenuation * spot", "spot")',
        "Attenuation is missing",
    ),
    "per_pixel": ("normalize(normal)", "normal", "not normalised again"),
    "make_it_metal": ("0.95, 0.55, 0.36", "0.36, 0.55, 0.95", "wrong colour"),
    "brush_it": ('roughness": 0.08', 'roughness": 0.5', "roughness is too large"),
    "full_moon": (" * (1 - 0.5 / 1.33)", "", "Too high"),
    "under_the_ball": (" + 0.8 * 0.8", "", "No diffuse light shows"),
    "in_the_shadow": (" + 0.8 * 0.4 * 0.5", "", "Too low"),
    "the_critical_angle": ("1 / 0.8", "1 / 0.6", "sin(a2) is 1"),
    "the_closed_box": (" / (1 - 0.6)", " * 1.6", "Too low"),
    "stand_in_for_the_bounce": ("0.27, 0.25, 0.17", "0.5, 0.5, 0.5", "AMBIENT dimmer"),
    "fake_the_bounce": ("0.6, 0.1, 0.07", "0.6, 0.6, 0.6", "Its light is red"),
}

ALSO_RIGHT = {
    "fake_the_bounce": ("[-1, 0, 0.2, 0]", "[-4, 0, 1, 1]"),
    "switch_it_on": (
        "    glEnable(GL_LIGHT0)\n",
        "    glEnable(GL_LIGHT3)\n    glLightfv(GL_LIGHT3, GL_DIFFUSE, (1, 1, 1, 1))\n"
        "    glLightfv(GL_LIGHT3, GL_POSITION, (-4, 6, 8, 0))\n",
    ),
    "aim_the_sun": (
        "glLightfv(",
        "glPushMatrix(); glRotatef(90, 0, 0, 1); "
        "glLightfv(GL_LIGHT0, GL_POSITION, [1, 1, 1, 0]); glPopMatrix(); (",
    ),
    "make_it_shine": (
        "glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, [0.7, 0.1, 0.1, 1])",
        "glEnable(GL_COLOR_MATERIAL); glColor3f(0.7, 0.1, 0.1)",
    ),
    "a_lamp": ("[0, 0.6, 0, 1]", "(GLfloat * 4)(0, 1.2, 0, 2)"),
    "the_vanished_pool": ('{"objects.floor.detail": 100}', '{"objects.floor.subdivide": 6}'),
    "three_grey_balls": (
        "glEnable(GL_COLOR_MATERIAL)",
        "glColor3f = lambda *c: glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, [*c, 1])",
    ),
    "burnt_out": ("GL_RESCALE_NORMAL", "GL_NORMALIZE"),
    "facets": ("glShadeModel(GL_FLAT)", 'return {"objects.teapot.shade_model": "GL_FLAT"}'),
    "a_map": ("[[0, 0, 1], [0, 1, 0], [1, 1, 1]]", '["#0000ff", "#00ff00", 1]'),
    "diffuse": ("normal_matrix *", "gl_NormalMatrix *"),
    "make_it_metal": ("[0.95, 0.55, 0.36]", '"#f28c5c"'),
}
