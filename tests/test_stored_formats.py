"""What earlier releases stored must still open. The files in `stored/` are never to be changed."""

import shutil
from pathlib import Path

from pytest import approx

import mudline
from mudline.jobs.runner import Runner

STORED = Path(__file__).parent / "stored"


def test_results_of_format_1():
    result = mudline.load(STORED / "results-1")
    assert result.history["fx"] == approx([3404, -13889, -3404, 13889], abs=1)
    assert result.tables["member_forces"]["member"].tolist() == ["1"]
    assert result._scene.displacements.shape == (4, 3, 6)
    assert mudline.run(result.summary["case"]).summary["peaks"]["base_shear"] == approx(13889, abs=1)


def test_checkpoint_of_format_1(tmp_path):
    runner = Runner(shutil.copytree(STORED / "checkpoints-1", tmp_path / "copy"), workers=1)
    done = runner.map(lambda task: {"new": task}, {"a": 1, "b": 2}, fingerprint="abc123", description="")
    assert done == {"a": {"maxima": {"eta": 0.1}}, "b": {"new": 2}}
