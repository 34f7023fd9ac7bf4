"""Responses of long return periods, from records spent on the sea states that matter."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from mudline.loads.seas.climate import SeaStateBin
from mudline.models.notices import AnalysisError, InputError, listed, warn
from mudline.models.spec import Array

from .exceedance import Exceedance, Seas, weighted_level

YEAR = 365.25 * 86400
STEERING = ("base_shear", "overturning_moment", "eta", "deck_load")
HIT = "deck_hit"
FIRST = 4  # records of every sea state, at least
LEAST = 6  # records in the budget for each sea state
ROUNDS = 3  # after the first
RESAMPLES = 200
# Resampling does not replay the choice of states, so its central 95 % holds the truth only 9 times in 10.
BOUNDS = (0.01, 0.99)
GOVERNS = 0.1  # of the exceedances

Simulate = Callable[[list[tuple[int, int]]], dict[str, Array]]


class LongTerm(NamedTuple):
    summary: dict[str, Any]
    table: dict[str, list[Any]]


def estimate(
    states: Sequence[SeaStateBin],
    duration: float,
    records: int,
    return_periods: Sequence[float],
    simulate: Simulate,
) -> LongTerm:
    """Return levels with 95 % intervals; None where they cannot be bounded.

    `simulate` gives each quantity's maxima for (state, record) pairs. Every pair needs a seed of its own.
    """
    if records < LEAST * len(states):
        raise InputError(
            f"{records} records are too few for {len(states)} sea states: at least {LEAST * len(states)} are "
            "needed. Raise the number of records, or give fewer sea states."
        )
    if min(return_periods) * YEAR < 10 * duration:
        raise InputError(
            f"A return period of {min(return_periods):g} years is under ten records. Lengthen it."
        )
    study = _Study(states, duration, simulate)
    study.run(np.full(len(states), max(FIRST, records // (5 * len(states)))))
    for left in range(ROUNDS, 0, -1):
        study.run(study.plan((records - study.spent.sum()) // left, return_periods))

    sample, random = study.sample(), np.random.default_rng(0)
    best = sample.results(return_periods)
    others = [sample.resampled(random).results(return_periods) for _ in range(RESAMPLES)]
    summary: dict[str, Any] = {}
    for name, values in best.items():
        lows, highs = np.quantile([other[name] for other in others], BOUNDS, axis=0, method="nearest")
        lows, highs = np.minimum(lows, values), np.maximum(highs, values)
        if name == HIT:
            high = max(highs[0], sample.unseen_hits(max(return_periods)))
            summary[name] = {"yearly_rate": values[0], "low": float(lows[0]), "high": float(high)}
        else:
            summary[name] = [
                {"years": years, "value": _finite(value), "low": _finite(low), "high": _finite(high)}
                for years, value, low, high in zip(return_periods, values, lows, highs)
            ]
    if unbounded := [name for name in best if name != HIT and any(r["high"] is None for r in summary[name])]:
        warn(
            "return-level-unbounded",
            f"Some return levels or upper bounds of {listed(unbounded)} are left out: seas beyond those "
            "simulated come too often. Simulate the sea states that failed, or spend more records.",
        )
    study.warn_of_failures(sample)
    return LongTerm(summary, study.table(sample, return_periods))


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


class _Sample:
    """The records of every quantity, in the order of the states."""

    def __init__(self, quantities: dict[str, Exceedance]) -> None:
        self.quantities = quantities
        self.steering = [quantities[name] for name in STEERING if name in quantities] or [
            *quantities.values()
        ]
        self.lead, self.crest = self.steering[0], quantities.get("eta")
        deck = quantities.get(HIT) or quantities.get("deck_load")
        self.hits = deck.values != 0 if deck else np.zeros(len(self.lead.values), bool)

    def resampled(self, random: np.random.Generator) -> "_Sample":
        lead = self.lead
        picks = lead.starts[lead.states] + random.integers(lead.counts[lead.states])
        return _Sample(
            {name: Exceedance(q.seas, q.values[picks], q.counts, q) for name, q in self.quantities.items()}
        )

    def record_rates(self, years: float) -> tuple[Array, float]:
        """The yearly rate that each record stands for, and that of the seas which none does.

        Rare impacts in common seas are never simulated, so records of the same crest stand in for them.
        """
        if self.crest:
            return self.crest.record_rates(years)
        return (self.lead.rates / self.lead.counts)[self.lead.states], 0.0

    def unseen_hits(self, years: float) -> float:
        """With no hit in any record, the most that the rate could be."""
        if self.hits.any():
            return 0.0
        rates, above = self.record_rates(years)
        return self.lead.unknown + (above if self.crest else -math.log(0.025) * rates.max())

    def results(self, return_periods: Sequence[float]) -> dict[str, list[float]]:
        needed = self.hits.any() or any(q.intermittent for q in self.quantities.values())
        rates = {years: self.record_rates(years) for years in return_periods} if needed else {}

        def level(quantity: Exceedance, years: float) -> float:
            target, values = 1 / years - quantity.unknown, quantity.values
            if quantity.intermittent:
                weights, above = rates[years]
                return weighted_level(values, weights, target) if above < target else math.inf
            if quantity is self.crest or not self.hits.any():
                return quantity.level(years)
            # Impacts add a tail that a smooth law can miss. They alone give a floor to the level.
            floor = weighted_level(values[self.hits], rates[years][0][self.hits], target)
            return max(quantity.level(years), floor)

        return {
            name: [float(rates[max(return_periods)][0] @ self.hits + quantity.unknown)]
            if name == HIT
            else [level(quantity, years) for years in return_periods]
            for name, quantity in self.quantities.items()
        }

    def shares(self, years: float) -> Array:
        """Each state's share of the leading quantity's exceedances."""
        lead = self.lead
        if lead.unknown * years >= 1:
            return np.zeros(len(lead.counts))
        level = self.results([years])[self.name][0]
        if lead.intermittent:
            rates = np.bincount(lead.states, self.record_rates(years)[0] * (lead.values >= level))
        else:
            rates = lead.by_state(years)(level)
        return rates / (rates.sum() + lead.unknown or 1)

    @property
    def name(self) -> str:
        return next(name for name, quantity in self.quantities.items() if quantity is self.lead)

    def needs(self, return_periods: Sequence[float]) -> Array:
        """The part of the budget that each state deserves."""
        rates = [q.promise(years) for q in self.steering if not q.intermittent for years in return_periods]
        if self.hits.any() and self.crest:
            rates.append(self.crest.promise(max(return_periods), self.crest.values[self.hits].min()))
        elif self.hits.any():
            rates.append(np.bincount(self.lead.states, self.record_rates(1)[0] * self.hits))
        # The root keeps an eye on lesser states, whose share is the least certain.
        roots = [np.sqrt(each) for each in rates if each.any()] or [np.ones(len(self.lead.counts))]
        return np.mean([root / root.sum() for root in roots], axis=0)


class _Study:
    def __init__(self, states: Sequence[SeaStateBin], duration: float, simulate: Simulate) -> None:
        self.simulate, self.duration = simulate, duration
        self.hs, self.periods, self.probabilities = np.array(
            [(state.hs, state.tp or state.tz, state.probability) for state in states], float
        ).T
        self.spent, self.failed = np.zeros(len(states), int), np.zeros(len(states), bool)
        self.states = np.zeros(0, int)
        self.maxima: dict[str, Array] = {}

    def run(self, more: Array) -> None:
        requests = [(i, int(self.spent[i]) + n) for i, count in enumerate(more) for n in range(count)]
        if not requests:
            return
        states = np.repeat(np.arange(len(more)), more)
        for name, given in self.simulate(requests).items():
            values = np.asarray(given, float)
            self.failed[states[~np.isfinite(values)]] = True
            self.maxima[name] = np.append(self.maxima.get(name, []), values)
        self.states, self.spent = np.append(self.states, states), self.spent + more
        if self.failed.all():
            raise AnalysisError("None of the sea states could be simulated. Try one of them by itself.")

    def sample(self) -> _Sample:
        good, rates = ~self.failed, self.probabilities * YEAR / self.duration
        log_peaks = max(2.0, math.log(self.duration / np.median(self.periods)))
        seas = Seas(self.hs[good], self.periods[good], rates[good], self.hs[~good], rates[~good], log_peaks)
        order = np.argsort(self.states, kind="stable")
        order = order[good[self.states[order]]]
        return _Sample(
            {name: Exceedance(seas, x[order], self.spent[good]) for name, x in self.maxima.items()}
        )

    def plan(self, records: int, return_periods: Sequence[float]) -> Array:
        """So many more records, for the states that are furthest short of their part."""
        spent, more = self.spent[~self.failed], np.zeros_like(self.spent)
        if records:
            short = np.maximum(self.sample().needs(return_periods) * (spent.sum() + records) - spent, 0)
            more[~self.failed] = np.diff(np.rint(np.cumsum(short) / short.sum() * records), prepend=0)
        return more

    def warn_of_failures(self, sample: _Sample) -> None:
        if self.failed.any():
            names = [
                f"{hs:.3g} m at {t:.3g} s" for hs, t in zip(self.hs[self.failed], self.periods[self.failed])
            ]
            warn(
                "sea-states-failed",
                f"Sea states of probability {self.probabilities[self.failed].sum():.2g} in all cannot be "
                f"simulated (Hs {listed(names)}). Each is replaced by the worst sea up to the next higher Hs. "
                f"Those with none above, {sample.lead.unknown:.2g} records a year, count as exceeding every level.",
            )

    def table(self, sample: _Sample, return_periods: Sequence[float]) -> dict[str, list[Any]]:
        table = {
            "hs": self.hs,
            "period": self.periods,
            "probability": self.probabilities,
            "records": self.spent,
        }
        lead, highest = sample.lead, self.hs >= 0.99 * self.hs.max()
        for years in return_periods:
            found, shares = sample.shares(years), np.zeros(len(self.hs))
            # A stand-in hands back the part that belongs to the state which failed.
            each = np.divide(found, lead.rates, out=np.zeros_like(found), where=lead.rates > 0)
            each = np.append(each, (1 - found.sum()) / lead.unknown if lead.unknown else 0)
            shares[~self.failed] = each[:-1] * lead.seas.rates
            shares[self.failed] = each[lead.stand_ins] * lead.seas.failed_rates
            table[f"share_{years:g}_years"] = shares
            if shares[highest].sum() > GOVERNS:
                warn(
                    "highest-seas-govern",
                    f"The highest sea states, of Hs = {self.hs.max():.3g} m, give {shares[highest].sum():.0%} of "
                    f"the exceedances of the {years:g}-year {sample.name}. Higher seas are missing, so it is "
                    "likely too low. Extend the climate.",
                )
        return {name: column.tolist() for name, column in table.items()}
