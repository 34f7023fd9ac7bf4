"""The command line."""

import io
import sys
from pathlib import Path
from typing import Annotated

import typer

from . import progress
from .models.notices import AnalysisError, InputError
from .version import VERSION

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


def _version(asked: bool) -> None:
    if asked:
        print(f"mudline {VERSION}")
        raise typer.Exit


@app.callback()
def _mudline(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Show the version.")] = False,
) -> None:
    """Wave loads on offshore jackets, and their response in OpenSees."""


@app.command()
def run(
    case: Annotated[Path, typer.Argument(help="The case file.", metavar="CASE.toml")],
    out: Annotated[
        Path | None, typer.Option(help="Where results go; by default CASE-results.", metavar="DIR")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Processes for sweeps and extremes; by default, all cores.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(help="Run those on this Dask cluster.", metavar="ADDRESS")
    ] = None,
) -> None:
    """Analyse a case, and write its results."""
    from .running import run

    folder = out or case.parent / f"{case.stem}-results"
    print(f"{run(case, folder, workers=workers, scheduler=scheduler)}\n\nResults are in {folder}")


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a title may hold what the terminal cannot show
    progress.shown.set(True)
    try:
        app()
    except (InputError, AnalysisError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    except MemoryError:
        sys.exit("Error: the memory is full. Use fewer elements, modes or time steps.")
