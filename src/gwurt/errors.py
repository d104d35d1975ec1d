"""Errors that are the user's or the world's doing. Each message is one line that names the cause."""


class GwurtError(Exception):
    """Shown as one line, without a traceback. `exit_status` is what the command ends with."""

    exit_status = 1


class InputError(GwurtError, ValueError):
    """A config, an argument or a user's file is wrong or ambiguous."""

    exit_status = 2


class EmptyFileError(InputError):
    """A user's file holds no readings. In a study that is its station's reason, not a failure."""


class PortalError(GwurtError):
    """A provider did not deliver a usable file."""

    exit_status = 3


class BusyError(GwurtError):
    """Another run is working in this folder."""

    exit_status = 4


class InfeasibleTestError(ValueError):
    """These data cannot be tested. The message says why."""
