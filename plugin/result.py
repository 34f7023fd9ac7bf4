"""What a run has found."""

import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np

from .case import Case
from .models.notices import AnalysisError
from .models.spec import Array
from .scene import Scene


@dataclass(frozen=True, eq=False)
class Result:
    """In SI units. `summary` is what summary.json holds; `history` and `tables` hold the CSV files' columns."""

    case: Case = field(repr=False)
    summary: dict[str, Any] = field(repr=False)
    history: dict[str, Array] = field(repr=False)
    tables: dict[str, dict[str, Array]] = field(repr=False)
    _scene: Scene = field(repr=False)
    _log: str = field(repr=False)

    @classmethod
    def of(
        cls,
        case: Case,
        summary: dict[str, Any],
        history: dict[str, Array],
        tables: dict[str, dict[str, Any]],
        scene: Scene,
        log: str,
    ) -> Self:
        try:
            summary = json.loads(json.dumps(summary, default=lambda array: array.tolist(), allow_nan=False))
            if not all(np.isfinite(column).all() for column in history.values()):
                raise ValueError
        except ValueError:
            raise AnalysisError("the results are not finite numbers. Check the case's units.") from None
        summary["case"] = case.model_dump(mode="json", exclude_none=True)
        arrays = {
            name: {key: np.asarray(column) for key, column in table.items()} for name, table in tables.items()
        }
        return cls(case, summary, history, arrays, scene, log)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write the result's files. Earlier results there are replaced whole, or not at all."""
        from .output.folder import write_folder

        write_folder(self, Path(folder))

    def __str__(self) -> str:
        from .output.headline import headline

        return headline(self.summary)
