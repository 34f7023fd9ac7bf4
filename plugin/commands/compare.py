"""Two cases side by side, such as a platform as built and as it is."""

from collections.abc import Iterator
from pathlib import Path

from ..analyses.figures import main_figures
from ..output.names import label, scaled
from ..running import run


def compare(first: Path, second: Path) -> Iterator[str]:
    """Runs both, each into its own folder of results."""
    paths = first, second
    summaries = [run(path, path.parent / f"{path.stem}-results").summary for path in paths]
    heads = [path.stem if first.stem != second.stem else path.absolute().parent.name for path in paths]
    before, after = map(main_figures, summaries)
    yield from _side_by_side(heads, before, after)
    for path, summary in zip(paths, summaries):
        for each in summary["warnings"]:
            yield f"\n{path.name}: Warning ({each['code']}): {each['message']}"


def _side_by_side(heads: list[str], before: dict[str, float], after: dict[str, float]) -> Iterator[str]:
    labels = {name: label(name) for name in before | after if not name.endswith("_per_amplitude")}
    if not labels:
        yield "There are no single figures to compare. Those of a sweep are in its sweep.csv."
        return
    width = max(map(len, labels.values()))
    yield f"  {'':<{width}}  {heads[0][-14:]:>14}  {heads[1][-14:]:>14}        change"
    for name, words in labels.items():
        old, new = (scaled(name, each[name])[0] if name in each else "-" for each in (before, after))
        comparable = name != "impact_survives" and before.get(name, 0) > 0 and after.get(name, -1) >= 0
        change = f"{after[name] / before[name] - 1:+.1%}" if comparable else ""
        _, unit = scaled(name, 0)
        yield f"  {words:<{width}}  {old:>14}  {new:>14} {unit:<4} {change:>8}".rstrip()
