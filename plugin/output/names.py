"""The units and labels of figures, from their names."""

# By the first of these that a figure's name holds.
_UNITS = {
    "daf": "1",
    "rsr": "1",
    "utilisation": "1",
    "probability": "1",
    "strain": "1",
    "survives": "1",
    "moment_per": "N m / m",
    "shear_per": "N / m",
    "per_amplitude": "1",
    "period": "s",
    "impulse": "N s",
    "stress": "Pa",
    **dict.fromkeys(("moment", "mx", "my"), "N m"),
    **dict.fromkeys(("crest", "eta", "displacement", "permanent_set", "air_gap"), "m"),
}


def unit_of(figure: str) -> str:
    if figure in ("cd", "cm"):
        return "1"
    return next((unit for part, unit in _UNITS.items() if part in figure), "N")


def engineering_unit(figure: str) -> tuple[str, float]:
    """Its symbol, and its size in SI units."""
    if ("displacement" in figure or "permanent_set" in figure) and unit_of(figure) == "m":
        return "mm", 1e-3
    units = {"N": "MN", "N m": "MNm", "N s": "MNs", "Pa": "MPa", "N / m": "MN/m", "N m / m": "MNm/m"}
    return (units[unit], 1e6) if (unit := unit_of(figure)) in units else (unit.replace("1", ""), 1.0)


def label(figure: str) -> str:
    words = {"eta": "crest"}.get(figure, figure).replace("_", " ").replace("daf", "DAF").replace("rsr", "RSR")
    return words[0].upper() + words[1:]
