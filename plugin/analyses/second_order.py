"""A second-order record, split into its linear, self-interaction, sum and difference parts."""

from dataclasses import replace

from ..case import Case
from ..loading.source import Columns
from ..loading.total import Loading
from ..loads.sea import Sea
from ..loads.seas.irregular import IrregularWave
from ..loads.seas.second_order import PARTS
from ..model import Model
from ..models.notices import collecting
from .history import on_rigid
from .timeline import window


def split(case: Case, sea: Sea, model: Model | None) -> Columns:
    """Drag and stretching are not linear, so each part is the change from adding it to those before it."""
    assert isinstance(sea.wave, IrregularWave)
    columns: Columns = {}
    before: Columns = {}
    for count, part in enumerate(("linear", *PARTS)):
        partial = replace(sea, wave=sea.wave.only(PARTS[:count]))
        with collecting():  # warnings are for the whole sea alone
            history = on_rigid(case, Loading(case, partial, model, *window(case.analysis, sea.wave)))
        names = [name for name in history if not name.startswith(("time", "drag_", "inertia_"))]
        columns |= {f"{name}_{part}": history[name] - before.get(name, 0) for name in names}
        before = history
    return columns
