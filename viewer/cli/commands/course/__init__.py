"""The commands for taking or teaching the course."""
