"""What an edit meets when it was made on a page that is out of date."""

from ..errors import WeakCCGError


class Conflict(WeakCCGError):
    """Another tab or an editor has changed the same thing meanwhile."""
