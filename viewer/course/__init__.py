"""Labs: their exercises, running the answers to them, judging those, and grading a class."""
