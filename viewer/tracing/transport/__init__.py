"""How light gets from its sources to the eye: straight, bounced, mirrored, refracted or in wax."""
