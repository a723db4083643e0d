"""The commands that look, compare and make figures."""
