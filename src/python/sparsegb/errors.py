"""The exceptions and the warning that the package raises."""


class Error(Exception):
    """The base of every failure that the library reports."""


class InputError(Error, ValueError):
    """A malformed polynomial, an unsupported field or a bad value of an option."""


class LimitError(Error):
    """A limit on size or degree, or an algorithm that cannot finish this system."""


class TimeLimitError(LimitError, TimeoutError):
    """The `timeout` has passed."""


class MemoryLimitError(LimitError, MemoryError):
    """The computation does not fit `max_memory`, or the machine."""


class InputWarning(UserWarning):
    """The input was read, but may not say what its author meant."""
