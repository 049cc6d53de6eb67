class CutLiftError(Exception):
    """The solver is missing or failed, or its numerics left no answer that can be trusted."""


class InputError(CutLiftError, ValueError):
    """A file or an option is at fault. The message names the cause."""
