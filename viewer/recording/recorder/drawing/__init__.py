"""The ways in which a program draws, and how the vertices of each are got."""
