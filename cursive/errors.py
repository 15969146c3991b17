"""Errors that a user can mend. Each carries its exit code to the command line's one handler."""


class CursiveError(Exception):
    """A problem told in one line: the file, the cause and the way out."""

    exit_code = 1


class InputError(CursiveError):
    """An image, transcription, font or data set cannot be used."""


class ModelError(CursiveError):
    """A model file is missing, damaged, too new or of the wrong kind."""


class OutputError(CursiveError):
    """A result cannot be written."""


class UsageError(CursiveError, ValueError):
    """The options contradict each other or name something that does not exist."""

    exit_code = 2
