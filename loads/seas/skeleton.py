"""A few rows of a matrix that give all the others.

Across a structure, the flow at one point follows closely from that at a few dozen others, for every
wave in the sea at once. So only those need a record in time.
"""

import numpy as np

from mudline.models.spec import Array


def skeleton(rows: Array, tolerance: float, most: int) -> tuple[Array, Array] | None:
    """The chosen rows, and weights (row, chosen) that give each row within the tolerance; None if over `most`."""
    values, vectors = np.linalg.eigh(rows.T @ rows)
    rest = rows @ vectors[:, values > (tolerance / 4) ** 2]  # the same rows in fewer columns
    squares = np.einsum("ij,ij->i", rest, rest)
    chosen: list[int] = []
    basis = np.empty((0, rest.shape[1]))
    while squares.max() > tolerance**2:
        if len(chosen) == most:
            return None
        chosen.append(int(squares.argmax()))
        new = rest[chosen[-1]] - basis.T @ (basis @ rest[chosen[-1]])
        basis = np.vstack([basis, new / np.linalg.norm(new)])
        squares -= (rest @ basis[-1]) ** 2
    return np.array(chosen, dtype=int), rest @ np.linalg.pinv(rest[chosen])
