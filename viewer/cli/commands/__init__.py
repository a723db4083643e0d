"""A module for each command, with its HELP, `add_arguments` and `run`, grouped as in --help.

Each imports what is heavy inside `run`, so that --help is instant and no command pays for another.
"""
