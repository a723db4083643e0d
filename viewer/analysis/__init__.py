"""Questions about a scene: do the two sides differ, why is a pixel so, and what is wrong."""
