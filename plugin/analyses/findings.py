"""What any analysis hands back."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..case import Case
from ..loading.source import Columns
from ..loads.waves.regular_spec import RegularWave
from ..models.text import read_bytes
from ..scene import Scene


@dataclass
class Findings:
    case: Case  # with its defaults filled in
    summary: dict[str, Any] = field(default_factory=dict)
    history: Columns = field(default_factory=dict)
    tables: dict[str, dict[str, Any]] = field(default_factory=dict)
    scene: Scene | None = None
    log: str = ""


def fingerprint(case: Case) -> str:
    """Changes with anything that could change a result: the case or the files that it names."""
    digest = hashlib.sha256((_last_corrected(case) + case.model_dump_json(exclude={"title"})).encode())
    digest.update(repr(case.structure and case.structure.imported).encode())
    for path in _paths(case.model_dump(include={"wave", "deck", "climate", "analysis"})):
        digest.update(read_bytes(path))
    return digest.hexdigest()[:32]


def _last_corrected(case: Case) -> str:
    """The oldest release whose checkpoints of this case are resumed. docs/results.md says what was wrong before."""
    deck_in_irregular_sea = case.deck and not isinstance(case.wave, RegularWave | None)
    return "0.2.0" if case.kind == "pushover" or deck_in_irregular_sea else "0.1.0"


def _paths(given: Any) -> Iterator[Path]:
    if isinstance(given, Path):
        yield given
    elif isinstance(given, dict | tuple | list):
        for each in given.values() if isinstance(given, dict) else given:
            yield from _paths(each)
