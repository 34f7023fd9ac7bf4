"""The keys of a pushover."""

from ..models.spec import Spec


class Pushover(Spec):
    """How the structure is pushed."""
