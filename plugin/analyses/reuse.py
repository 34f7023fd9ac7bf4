"""Structures that have been solved, kept for the cases that follow with the same one."""

from contextlib import closing
from copy import copy

from ..model import Model
from ..opensees.process import Remote
from .elastic import Elastic

_last: dict[str, Elastic] = {}


def linear_structure(model: Model) -> Elastic:
    """Its stiffness, still-water state and modes. OpenSees is no longer running, so it cannot step."""
    key = model.case.model_dump_json(include={"site", "structure", "hydrodynamics", "load"}) + repr(
        model.structure.imported
    )
    if key not in _last:
        _last.clear()
        with closing(Remote()) as opensees:
            _last[key] = Elastic(model, opensees)
    elastic = copy(_last[key])
    elastic.model = model
    return elastic
