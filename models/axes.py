"""A member's own axes."""

import numpy as np

from .spec import Array


def member_axes(start: Array, end: Array) -> Array:
    """Unit vectors (member, local x y z, global component) of members given by their ends.

    x runs from start to end. z lies in the vertical plane through the member and points up; for a
    vertical member it is global +y.
    """
    x = end - start
    x = x / np.linalg.norm(x, axis=1, keepdims=True)
    vertical = np.hypot(x[:, 0], x[:, 1]) < 1e-6
    y = np.cross(np.where(vertical[:, None], (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)), x)
    y /= np.linalg.norm(y, axis=1, keepdims=True)
    return np.stack([x, y, np.cross(x, y)], axis=1)
