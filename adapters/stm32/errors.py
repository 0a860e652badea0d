"""The one error of the launcher."""


class RigError(Exception):
    """The rig cannot start, for a reason that its user can mend."""
