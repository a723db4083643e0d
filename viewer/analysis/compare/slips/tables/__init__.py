"""The slips themselves, by the part of the equation that they get wrong."""
