"""The exceptions that the library raises on purpose."""

from .messages import Face, Message, worded


class ZonalGisError(Exception):
    """The base of this library's own exceptions."""


class InputError(ZonalGisError, ValueError):
    """Bad input. The message names the cause and the remedy.

    Attributes
    ----------
    option
        The name of the option to change, such as ``"counts"``, where one is to blame.
    message
        The text, whose ``remedies`` each have an ``option`` and the ``value`` to give it.
    """

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.message, self.option = Message(message), option

    def in_words_of(self, face: Face) -> "InputError":
        """The same error, which prints with another face's wording of its remedies."""
        error = InputError(worded(self.message, face), self.option)
        error.message = self.message
        return error


class Cancelled(ZonalGisError):
    """Raise this from a progress callback to stop the work."""
