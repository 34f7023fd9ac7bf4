"""Nonlinear dynamic runs against an elastic-plastic oscillator, and against the linear solver."""

import numpy as np
import pytest
from cases import INERTIA, E, assert_close, case, chain, codes, pile, run

import mudline
from mudline.models.notices import InputError
from mudline.opensees.process import Remote

LENGTH, MASS, DAMPING = 10.0, 800e3, 0.02
STIFFNESS, STRENGTH = 3 * E * INERTIA / LENGTH**3, 355e6 * (1 - 0.96**3) / 6 / LENGTH
WAVE = {"kind": "airy", "height": 14.0, "period": 10.0}
DYNAMIC = {"response": "dynamic"}


def post(width, wave=WAVE, analysis=None, **tables):
    """A large mass on a cantilever that the wave does not load, but for a deck of this width at its tip."""
    bare = {"member": {"wave_load": False}, "weight": False, "divisions": 8}
    structure = chain((0, 0, -3.5), (0, 0, 6.5), masses=[{"joint": 2, "mass": MASS}], **bare)
    deck = {"method": "silhouette", "cd": 2.5, "x": [-1, 1], "y": [-width / 2, width / 2], "z": [6, 9]}
    analysis = DYNAMIC | {"step": 0.05} | (analysis or {})
    return case("pushover", structure, wave=wave, deck=deck, analysis=analysis, **tables)


def oscillator(history):
    """The largest and the lasting displacement of an elastic-plastic spring under the same moment at its foot."""
    step, dashpot = 1e-3, 2 * DAMPING * np.sqrt(STIFFNESS * MASS)
    force = (history["my"] - (30 - 3.5) * history["fx"]) / LENGTH
    moved = speed = plastic = largest = 0.0
    for load in np.interp(np.arange(history["time"][0], history["time"][-1], step), history["time"], force):
        plastic = np.clip(plastic, moved - STRENGTH / STIFFNESS, moved + STRENGTH / STIFFNESS)
        speed += step * (load - dashpot * speed - STIFFNESS * (moved - plastic)) / MASS
        moved += step * speed
        largest = max(largest, moved)
    return largest, plastic


def test_a_mass_outlasts_a_load_that_it_could_not_carry_for_long(tmp_path):
    result = mudline.run(post(32), tmp_path)
    found, (largest, lasting) = result.summary["impact"], oscillator(result.history)
    assert result.summary["pushover"]["rsr"] < 0.8 and largest > 2.5 * STRENGTH / STIFFNESS
    assert found["outcome"] == "survives"
    assert found["displacement"] == pytest.approx(largest, rel=0.03)
    assert found["permanent_set"] == pytest.approx(lasting, rel=0.05)
    assert found["base_shear"] == pytest.approx(STRENGTH, rel=0.05)
    assert list(result.tables["impact_events"]["event"]) == ["yields"]
    assert mudline.load(tmp_path).summary["impact"] == found


def test_a_wider_deck_or_a_higher_wave_breaks_it():
    result = mudline.run(post(50, pushover={"heights": [12.5, 14.0]}))
    found = result.summary["impact"]
    assert (found["outcome"], found["permanent_set"], found["mechanism"]) == ("fails", None, "hinges in 1")
    assert (found["height_carried"], found["height_collapsed"]) == (12.5, 14)
    assert result.history["time"][-1] <= found["end"] < 2
    assert "Dynamic run" in str(result) and "fails" in str(result)


@pytest.mark.parametrize("relative_velocity", [False, True])
def test_an_elastic_pile_moves_as_the_linear_solver_says(relative_velocity):
    structure = pile(
        section={"diameter": 2.0}, masses=[{"joint": 2, "mass": 60e3}], weight=False, divisions=10
    )
    tables = {
        "wave": {"kind": "airy", "height": 5.0, "period": 6.0, "heading": 30},
        "current": {"speed": 1.0, "heading": 30},
        "hydrodynamics": {"cd": 1.0, "cm": 2.0, "relative_velocity": relative_velocity},
        "output": {"joints": [2]},
    }
    window = {"start": 0.0, "duration": 18.0, "step": 0.1, "damping": {"ratio": 0.1}}
    linear = run("dynamic", structure, analysis=window, **tables)
    struck = run("pushover", structure, analysis=window | DYNAMIC, pushover={"beyond": 1}, **tables)
    assert linear.summary["daf"]["overturning_moment"] > 1.1
    for name in ("joint2_ux", "joint2_uy", "base_fx", "base_my"):  # once the start from rest has died away
        assert_close(struck.history[name][-60:], linear.history[name][-60:], 0.01)
    assert abs(struck.summary["impact"]["permanent_set"]) < 1e-3 * struck.summary["impact"]["displacement"]


def test_the_picture_follows_the_wave_to_the_largest_displacement():
    result = mudline.run(post(20, output={"report": True}))
    scene = result._scene
    assert not scene.steps and np.ptp(scene.times) == pytest.approx(10, abs=0.3)
    tip = np.abs(scene.displacements[scene.peak, :, 0]).max()
    assert tip == pytest.approx(result.summary["impact"]["displacement"], rel=1e-3)


def test_a_solver_that_gives_up_leaves_the_outcome_unknown(monkeypatch):
    call, steps = Remote._call, iter(range(20))

    def tiring(self, name, *given):
        return None if name == "move" and next(steps, None) is None else call(self, name, *given)

    monkeypatch.setattr(Remote, "_call", tiring)
    result = mudline.run(post(26))
    found = result.summary["impact"]
    assert (found["outcome"], found["permanent_set"], found["mechanism"]) == ("unknown", None, None)
    assert "impact-unknown" in codes(result)


def test_what_cannot_be_struck_is_refused():
    with pytest.raises(InputError, match=r"needs a \[wave\]"):
        run("pushover", pile(), current={"speed": 1.0}, analysis=DYNAMIC)
    with pytest.raises(InputError, match=r"10,000 steps.*peaks at"):
        mudline.run(post(26, analysis={"duration": 1000.0}))
