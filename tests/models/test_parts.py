"""Supports and sections, as they may be written."""

import pytest

from mudline.models.parts import FREEDOMS, Support


@pytest.mark.parametrize("given", [7, "7", {"joint": 7}, {"Joint": 7}, {"JOINT": "7"}])
def test_a_bare_joint_is_clamped(given):
    assert Support.model_validate(given) == Support(joint="7", fix=FREEDOMS)
