"""The errors that users see as a message rather than a traceback."""


class InputError(ValueError):
    """Bad input or a missing tool. The message names the file, the key or row, and the remedy."""


class CaseError(RuntimeError):
    """One case could not be meshed or solved; the others go on."""
