"""Lab 11, solved. Each function answers the exercise of the same name."""

from viewer import view


def make_it_metal():
    return {"materials.metal.fresnel": [0.95, 0.55, 0.36]}


def brush_it():
    return {"materials.turned.roughness": 0.08, "materials.turned.roughness_across": 0.5}


def full_moon():
    return 0.9 * (1 - 0.5 / 1.33) * 255


def under_the_ball():
    return (0.8 * 0.2 + 0.8 * 0.8) * 255  # the ball casts no shadow


if __name__ == "__main__":
    view(__file__)
