"""Two cases side by side, such as a platform as built and as it is."""

from collections.abc import Iterator
from pathlib import Path

from ..analyses.figures import main_figures
from ..output.headline import scaled
from ..output.names import label
from ..running import run


def compare(first: Path, second: Path) -> Iterator[str]:
    """Runs both, each into its own folder of results."""
    results = [run(path, path.parent / f"{path.stem}-results") for path in (first, second)]
    before, after = (main_figures(result.summary) for result in results)
    names = [name for name in before | after if not name.endswith("_per_amplitude")]
    width = max(map(len, names), default=0)
    heads = [
        (path.stem if first.stem != second.stem else path.absolute().parent.name)[-14:]
        for path in (first, second)
    ]
    yield f"  {'':<{width}}  {heads[0]:>14}  {heads[1]:>14}        change"
    for name in names:
        cells = [scaled(name, each[name])[0] if name in each else "-" for each in (before, after)]
        both = name in after and before.get(name, 0) > 0 and after[name] >= 0
        change = f"{after[name] / before[name] - 1:+.1%}" if both else ""
        yield f"  {label(name):<{width}}  {cells[0]:>14}  {cells[1]:>14} {scaled(name, 0)[1]:<4} {change:>8}".rstrip()
    for path, result in zip((first, second), results):
        yield from (
            f"\n{path.name}: Warning ({each['code']}): {each['message']}"
            for each in result.summary["warnings"]
        )
