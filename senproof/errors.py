"""The error that stands for bad input; the command line prints it and exits with status 2."""

__all__ = ["InputError"]


class InputError(ValueError):
    """A file, name or value that senproof cannot use. The message names the cause."""
