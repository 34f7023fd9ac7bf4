"""Which analysis a case gets."""

from threadpoolctl import threadpool_limits

from ..case import Case
from ..jobs.runner import Runner
from .findings import Findings
from .study import Study


def analyse(case: Case, runner: Runner, batch: bool = False) -> Findings:
    """In a `batch` of cases, each reuses the structure of the one before where it can."""
    # Blocks of time go to threads of our own, which those of BLAS would only hinder.
    with threadpool_limits(1):
        if case.sweep:
            from .sweeps import sweep

            return sweep(case, runner)
        if case.kind == "extremes":
            from .extremes import extremes

            return extremes(case, runner)
        if case.kind == "fit":
            from .fit import fit

            return fit(case)
        if case.kind == "checks":
            from ..checks.analysis import check

            return check(case)
        if case.kind == "pushover":
            from ..pushover.analysis import pushover

            return pushover(case, runner)
        return Study(case).run(batch)
