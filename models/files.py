"""Keys of a case that name a file: paths, and tables given either as a file or in place."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, ValidationInfo

from .spec import Spec
from .tables import read_rows


def _beside_the_case(path: Path, info: ValidationInfo) -> Path:
    return ((info.context or {}).get("folder", Path()) / path.expanduser()).absolute()


CasePath = Annotated[Path, AfterValidator(_beside_the_case)]


def or_file(row: type[Spec]) -> BeforeValidator:
    """Marks a tuple of rows that may also be given as the path of a CSV or XLSX table."""

    def read(given: Any, info: ValidationInfo) -> Any:
        return read_rows(_beside_the_case(Path(given), info), row) if isinstance(given, str | Path) else given

    return BeforeValidator(read)
