"""The name under which a case's finished tasks are stored."""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..case import Case
from ..loads.waves.regular_spec import RegularWave
from ..models.text import read_bytes


def fingerprint(case: Case) -> str:
    """Changes with anything that could change a result: the case or the files that it names."""
    digest = hashlib.sha256((_last_corrected(case) + case.model_dump_json(exclude={"title"})).encode())
    digest.update(repr(case.structure and case.structure.imported).encode())
    for path in _paths(case.model_dump(include={"wave", "deck", "climate", "analysis"})):
        digest.update(read_bytes(path))
    return digest.hexdigest()[:32]


def _last_corrected(case: Case) -> str:
    """The oldest release whose checkpoints of this case are resumed. docs/results.md says what was wrong before."""
    if case.kind == "pushover" or (case.pile and case.structure and case.structure.overrides):
        return "0.2.0"
    if not case.wave or isinstance(case.wave, RegularWave):
        return "0.1.0"
    spectra = [spectrum.kind for spectrum in getattr(case.wave, "spectrum", ())]
    one_peak = spectra in (["jonswap"], ["pierson-moskowitz"]) and not case.wave.frequencies
    return "0.1.0" if one_peak and not case.deck else "0.2.0"


def _paths(given: Any) -> Iterator[Path]:
    if isinstance(given, Path):
        yield given
    elif isinstance(given, dict | tuple | list):
        for each in given.values() if isinstance(given, dict) else given:
            yield from _paths(each)
