"""The name under which a case's finished tasks are stored."""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..case import Case
from ..loads.seas.irregular_spec import Irregular
from ..loads.seas.sea_state import HIGHEST
from ..models.text import read_bytes


def fingerprint(case: Case) -> str:
    """Changes with anything that could change a result: the case or the files that it names."""
    digest = hashlib.sha256((_last_corrected(case) + case.model_dump_json(exclude={"title"})).encode())
    digest.update(repr(case.structure and case.structure.imported).encode())
    for path in _paths(case.model_dump(include={"wave", "deck", "climate", "analysis"})):
        digest.update(read_bytes(path))
    return digest.hexdigest()[:32]


def _last_corrected(case: Case) -> str:
    """The oldest release whose checkpoints of this case are resumed. docs/upgrading.md says what was wrong."""
    given = case.structure
    frame = case.pile or (given and (given.corrosion or given.weights or given.mass_cases))
    sea = isinstance(case.wave, Irregular) and (case.deck or _may_stretch_short_waves(case, case.wave))
    return "0.2.0" if case.kind == "pushover" or frame or sea else "0.1.0"


def _may_stretch_short_waves(case: Case, wave: Irregular) -> bool:
    spectra: tuple[Any, ...] = getattr(wave, "spectrum", ())
    if wave.stretching not in (None, "wheeler", "chakrabarti"):
        return False
    if [spectrum.kind for spectrum in spectra] not in (["jonswap"], ["pierson-moskowitz"]):
        return True
    if not wave.frequencies:
        return False
    return bool(case.sweep or case.climate) or wave.frequencies[1] > HIGHEST * spectra[0].peak


def _paths(given: Any) -> Iterator[Path]:
    if isinstance(given, Path):
        yield given
    elif isinstance(given, dict | tuple | list):
        for each in given.values() if isinstance(given, dict) else given:
            yield from _paths(each)
