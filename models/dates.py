"""Dates and times as people in different countries write them."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta

import numpy as np

from .notices import InputError
from .spec import Array

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_EPOCH = datetime(1899, 12, 30)  # of spreadsheets
CLOCK = re.compile(r"(?<![\d:])(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)")


def read_seconds(texts: list[str], place: Callable[[int], str]) -> Array:
    """From the first of these times of day, which have their seconds, and may have a date in front."""
    minutes, seconds = [], []
    for index, text in enumerate(texts):
        if not (clock := CLOCK.search(text)):
            raise InputError(
                f"{place(index)}: '{text}' is not a time with seconds. Write it as 1996-01-31 18:00:00.25."
            )
        date = text[: clock.start()].strip() or "2000-01-01"
        date = re.sub(r"^(\d{4})(\d\d)(\d\d)", r"\1-\2-\3", date)
        minutes.append(f"{date} {clock[1]}:{clock[2]} {text[clock.end() :]}")
        seconds.append(float(clock[3].replace(",", ".")))
    hours = read_hours(minutes, place)
    times = np.round(60 * (hours - hours[0])) * 60 + np.array(seconds) - seconds[0]
    return np.unwrap(times, period=86_400) if CLOCK.match(texts[0]) else times


def read_hours(texts: list[str], place: Callable[[int], str]) -> Array:
    """Of the orders of day, month and year that fit every text, the one with the least jumps."""
    fields, readings, furthest = [_fields(text) for text in texts], [], 0
    for year, month, day in ((0, 1, 2), (2, 1, 0), (2, 0, 1)):
        hours = []
        with suppress(ValueError, IndexError, OverflowError):
            for each in fields:
                century = 0 if each[year] > 99 else 1900 if each[year] > 50 else 2000
                days = (datetime(each[year] + century, each[month], each[day]) - _EPOCH).days
                hours.append(24 * days + sum(n / 60**k for k, n in enumerate(each[3:5])))
            readings.append(np.array(hours, float))
        furthest = max(furthest, len(hours))
    if not readings:
        raise InputError(
            f"{place(furthest)}: '{texts[furthest]}' is not a date. Write it as 1996-01-31 18:00."
        )
    return min(readings, key=lambda hours: np.abs(np.diff(hours)).sum())


def _fields(text: str) -> list[int]:
    """The numbers of a date in the order written, then the hour and minute."""
    text = text.lower()
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        text = str(_EPOCH + timedelta(minutes=round(1440 * float(text.replace(",", ".")))))
    elif re.fullmatch(r"\d{9}|1[0-7]\d{8}", text):  # seconds since 1970
        text = str(datetime(1970, 1, 1) + timedelta(seconds=int(text)))
    elif packed := re.fullmatch(r"(\d{4})(\d\d)(\d\d)[ t_-]?(\d\d)?:?(\d\d)?[\d:.z]*", text):
        return [int(part) for part in packed.groups("0")]
    words = re.findall(r"\d+|" + "|".join(_MONTHS), text)
    fields = [int(word) if word.isdigit() else _MONTHS.index(word) + 1 for word in words]
    if len(fields) > 3 and (half := re.search(r"(?<![a-z])([ap])\.?m\b", text)):
        fields[3] = fields[3] % 12 + 12 * (half[1] == "p")
    elif len(fields) == 4 and len(words[3]) > 2:  # 1800 for 18:00
        fields[3:] = divmod(fields[3], 100)
    return fields
