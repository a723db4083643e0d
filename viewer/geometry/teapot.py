"""A teapot: a turned body and lid, a swept spout and handle. It stands on y = -0.75."""

from viewer.geometry.mesh import Mesh, join
from viewer.geometry.surfaces import bezier, lathe, sweep

# Each list is a start point and then three control points a curve.
# fmt: off
BODY = [  # radius, y
    (0, -0.75),
    (0.2, -0.75), (0.4, -0.75), (0.56, -0.75),    # base
    (0.64, -0.75), (0.58, -0.69), (0.66, -0.65),  # foot
    (0.86, -0.55), (1.0, -0.36), (1.0, -0.1),     # belly
    (1.0, 0.2), (0.8, 0.44), (0.58, 0.52),        # shoulder
    (0.525, 0.54), (0.58, 0.6), (0.52, 0.6),      # collar
    (0.49, 0.6), (0.48, 0.58), (0.47, 0.55),      # rim
]
LID = [
    (0.48, 0.55),
    (0.48, 0.66), (0.28, 0.72), (0.12, 0.74),     # dome
    (0.04, 0.75), (0.04, 0.8), (0.09, 0.83),      # stem
    (0.17, 0.878), (0.13, 0.98), (0, 0.98),       # knob
]
SPOUT = [  # x, y, radius in the plane, radius along z
    (0.72, -0.3, 0.27, 0.25),
    (1.1, -0.3, 0.22, 0.2), (1.26, -0.16, 0.16, 0.15), (1.33, 0.08, 0.125, 0.12),
    (1.379, 0.248, 0.1, 0.099), (1.42, 0.4, 0.08, 0.08), (1.58, 0.5, 0.075, 0.075),
]
LIP = [  # the spout's last stretch: over the edge, and down the inside until it closes
    (1.58, 0.5, 0.075, 0.075),
    (1.596, 0.51, 0.0745, 0.0745), (1.596, 0.51, 0.056, 0.056), (1.58, 0.5, 0.055, 0.055),
    (1.564, 0.49, 0.054, 0.054), (1.532, 0.47, 0.03, 0.03), (1.516, 0.46, 0, 0),
]
HANDLE = [
    (-0.74, 0.26, 0.07, 0.11),
    (-1.02, 0.5, 0.06, 0.095), (-1.52, 0.52, 0.06, 0.09), (-1.52, 0.12, 0.06, 0.09),
    (-1.52, -0.2, 0.06, 0.09), (-1.16, -0.36, 0.055, 0.085), (-0.8, -0.44, 0.07, 0.1),
]
# fmt: on


def teapot(detail: int) -> Mesh:
    steps, slices, sides = max(detail // 3, 2), max(2 * detail, 6), max(detail, 4)
    path, tangents = bezier(LIP, steps)
    # The lip is a turned surface too, so its rings stay square to the end of the spout.
    lip = sweep(path, tangents, sides, facing=tangents[0, :2])
    return join(
        [
            lathe(*bezier(BODY, steps), slices),
            lathe(*bezier(LID, steps), slices),
            sweep(*bezier(SPOUT, 2 * steps), sides),
            lip,
            sweep(*bezier(HANDLE, 2 * steps), sides),
        ]
    )
