"""The same equation, along rays: shadows, mirrors, glass, bounced light and wax. Needs no OpenGL.

Read transport/paths.py first. It follows a ray, and calls on the rest for each effect.
"""
