"""Is this platform still fit? A jacket on piles, as built and as it is: sunk, corroded, dented and heavier."""

import mudline

LEGS = {"A": (1, 1), "B": (-1, 1), "C": (-1, -1), "D": (1, -1)}


def platform(subsidence=0.0, topside=2.4e6, growth=0.05, **condition):
    sections = [("leg", 1.5, 0.05), ("brace", 0.75, 0.022), ("pile", 1.8, 0.06)]
    return {
        "site": {"depth": 55.0, "subsidence": subsidence},
        "structure": {
            "jacket": {
                "levels": [-55, -30, -7, 14.5],
                "width": 16,
                "batter": 0.1,
                "leg_section": "leg",
                "brace_section": "brace",
            },
            "sections": [
                {"id": name, "diameter": diameter, "thickness": wall} for name, diameter, wall in sections
            ],
            "masses": [{"joint": f"{leg}3", "mass": topside / 4} for leg in LEGS],
        }
        | condition,
        "pile": [{"joint": f"{leg}0", "section": "pile", "penetration": 60} for leg in LEGS],
        "soil": [{"top": 0, "bottom": 80, "kind": "sand", "friction_angle": 35, "unit_weight": 10e3}],
        "hydrodynamics": {"growth": [{"bottom": -40, "top": 1, "thickness": growth}]},
        "wave": {"kind": "stream", "height": 21.0, "period": 14.0},
        "current": {"speed": 0.8, "blockage": 0.8},
        "wind": {"speed": 35.0, "areas": [{"x": 200, "y": 200, "centre": [0, 0, 20]}]},
        "deck": {"x": [-11, 11], "y": [-11, 11], "z": [14.5, 22]},
    }


def assess(case):
    dynamic, checks, pushover = (
        mudline.run(case | {"analysis": {"kind": kind}}).summary for kind in ("dynamic", "checks", "pushover")
    )
    return {
        "Air gap (m)": dynamic["deck"]["air_gap"],
        "Base shear (MN)": dynamic["peaks"]["base_shear"] / 1e6,
        "DAF of the moment": dynamic["daf"]["overturning_moment"],
        "Member utilisation": checks["checks"]["max_member_utilisation"],
        "Largest utilisation": checks["checks"]["max_utilisation"],
        "RSR": pushover["pushover"]["rsr"],
        # The pushover's joints do not fail. Past this factor one of them would, so the RSR may be too high.
        "Joints hold up to": pushover["pushover"]["first_omitted"] or pushover["pushover"]["rsr"],
    }


as_built = assess(platform())
as_is = assess(
    platform(
        subsidence=3.0,
        topside=3.0e6,
        growth=0.1,
        corrosion=[{"loss": 0.004, "z": [-5, 5]}],
        overrides=[{"member": "brace-A1-AB2", "dent": 0.06, "bow": 0.03}],
    )
)
print(f"{'':20}{'as built':>10}{'as is':>10}")
for name in as_built:
    print(f"{name:20}{as_built[name]:10.2f}{as_is[name]:10.2f}")
