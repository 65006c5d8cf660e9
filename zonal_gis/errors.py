"""The exceptions that the library raises on purpose."""


class ZonalGisError(Exception):
    """The base of this library's own exceptions."""


class InputError(ZonalGisError, ValueError):
    """Bad input. The message names the cause and the remedy.

    `option` is the name of the option to change, such as ``"counts"``, where one is to blame.
    """

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option


class Cancelled(ZonalGisError):
    """Raise this from a progress callback to stop the work."""
