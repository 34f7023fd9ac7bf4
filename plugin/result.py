"""What a run has found."""

import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from .analyses.findings import Findings
from .case import Case
from .models.notices import AnalysisError, InputError, Notice
from .models.spec import Array
from .scene import Scene
from .version import VERSION

if TYPE_CHECKING:
    from xarray import Dataset

FORMAT = 1


@dataclass(frozen=True, eq=False)
class Result:
    """In SI units. `summary` is what summary.json holds; `history` and `tables` hold the CSV files' columns."""

    case: Case = field(repr=False)
    summary: dict[str, Any] = field(repr=False)
    history: dict[str, Array] = field(repr=False)
    tables: dict[str, dict[str, Array]] = field(repr=False)
    _scene: Scene | None = field(repr=False)
    _log: str = field(repr=False)

    @classmethod
    def of(cls, found: Findings, notices: list[Notice]) -> Self:
        case = found.case
        summary = {
            "format": FORMAT,
            "version": VERSION,
            "title": case.title,
            "kind": case.kind,
        } | found.summary
        summary["warnings"] = [notice._asdict() for notice in notices]
        try:
            summary = json.loads(json.dumps(summary, default=lambda array: array.tolist(), allow_nan=False))
            if not all(np.isfinite(column).all() for column in found.history.values()):
                raise ValueError
        except ValueError:
            raise AnalysisError(
                "the results are not finite numbers. Check the case's units and damping."
            ) from None
        summary["case"] = case.model_dump(mode="json", exclude_none=True)
        tables = {
            name: {key: np.asarray(each) for key, each in table.items()}
            for name, table in found.tables.items()
        }
        return cls(case, summary, found.history, tables, found.scene, found.log)

    @property
    def dataset(self) -> "Dataset":
        """A sweep's figures, with a dimension for each swept key."""
        from .output.dataset import as_dataset

        if not self.case.sweep:
            raise InputError("only a sweep has a dataset. Add a [sweep] to the case.")
        return as_dataset(self.case.sweep, self.tables["sweep"], self.case.title)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write the result's files. Earlier results there are replaced whole, or not at all."""
        from .output.folder import write_folder

        write_folder(self, Path(folder))

    def __str__(self) -> str:
        from .output.headline import headline

        return headline(self.summary)
