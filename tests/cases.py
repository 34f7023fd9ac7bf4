"""Small cases that have closed-form answers."""

from pathlib import Path

import numpy as np

import mudline

EXAMPLES = Path(__file__).parents[1] / "examples"
RHO, G = 1025.0, 9.81
SITE = {"depth": 30.0, "gravity": G}
WAVE = {"kind": "airy", "height": 2.0, "period": 10.0, "stretching": "none"}
WRENCH = ("fx", "fy", "fz", "mx", "my", "mz")
# A tube of 1000 x 20 mm.
AREA, INERTIA, E = np.pi * 0.02 * 0.98, np.pi / 64 * (1 - 0.96**4), 210e9
NO_SHEAR = {"G": 1e16}


def chain(*points, section=None, member=None, **structure):
    """Members from point to point, clamped at the first. Joints and members count from 1."""
    return {
        "joints": [dict(zip(("id", "x", "y", "z"), (n, *map(float, p)))) for n, p in enumerate(points, 1)],
        "members": [
            {"id": n, "joint1": n, "joint2": n + 1, "section": "tube"} | (member or {})
            for n in range(1, len(points))
        ],
        "sections": [{"id": "tube", "diameter": 1.0, "thickness": 0.02} | (section or {})],
        "supports": [1],
    } | structure


def pile(bottom=-30.0, top=10.0, **keys):
    return chain((0, 0, bottom), (0, 0, top), **keys)


def dry_tube(direction=(0, 0, 1), **keys):
    """A cantilever of 20 m without shear deformation, clear of the water."""
    foot = np.array([0.0, 0.0, 50.0])
    return chain(foot, foot + 20 * np.array(direction) / np.linalg.norm(direction), section=NO_SHEAR, **keys)


def jacket(**keys):
    return {
        "jacket": {
            "levels": [-30, -10, 10],
            "width": 10,
            "batter": 0.1,
            "leg_section": "leg",
            "brace_section": "brace",
        }
        | keys,
        "sections": [
            {"id": "leg", "diameter": 1.2, "thickness": 0.04},
            {"id": "brace", "diameter": 0.6, "thickness": 0.02},
        ],
    }


def case(kind, structure=None, *, analysis=None, output=None, **tables):
    """With Cd = 1 and Cm = 2, in 30 m of water."""
    return {
        "site": SITE,
        "structure": structure,
        "hydrodynamics": {"cd": 1.0, "cm": 2.0},
        "analysis": {"kind": kind} | (analysis or {}),
        "output": {"report": False} | (output or {}),
    } | tables


def run(*arguments, **keys):
    return mudline.run(case(*arguments, **keys))


def wrench(result, prefix=""):
    return np.array([result.history[prefix + name] for name in WRENCH])


def codes(result):
    return [warning["code"] for warning in result.summary["warnings"]]


def assert_close(got, wanted, within):
    """Everywhere, as a share of the largest wanted value."""
    np.testing.assert_allclose(got, wanted, rtol=0, atol=within * np.abs(wanted).max())


def order_of(errors):
    """The rate of convergence, from errors at sizes that halve."""
    return -np.polyfit(np.arange(len(errors)), np.log2(np.abs(errors)), 1)[0]
