"""How far numbers may lag behind something that moves, in seconds.

They cannot be read faster, and working them out and drawing them takes longer than most pictures.
"""

FEW_NUMBERS = 1 / 15  # the probe's result, and the GL calls
TABLE = 0.25  # the probe's working
LONGEST = 0.4  # by then a mouse that is held still has left nothing behind
