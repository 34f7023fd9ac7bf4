"""What any analysis hands back."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..case import Case
from ..loading.source import Columns
from ..models.text import read_bytes
from ..scene import Scene

# The oldest release whose checkpoints are resumed, by the kind of analysis. Raise one only to correct their results.
FIRST_RELEASE = "0.1.0"
RESUMED_SINCE = {"pushover": "0.2.0"}  # earlier ones pushed only the phases that are worst for the base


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
    release = RESUMED_SINCE.get(case.kind, FIRST_RELEASE)
    digest = hashlib.sha256((release + case.model_dump_json(exclude={"title"})).encode())
    digest.update(repr(case.structure and case.structure.imported).encode())
    for path in _paths(case.model_dump(include={"wave", "deck", "climate", "analysis"})):
        digest.update(read_bytes(path))
    return digest.hexdigest()[:32]


def _paths(given: Any) -> Iterator[Path]:
    if isinstance(given, Path):
        yield given
    elif isinstance(given, dict | tuple | list):
        for each in given.values() if isinstance(given, dict) else given:
            yield from _paths(each)
