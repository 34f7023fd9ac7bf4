"""The manual says what the program does."""

import re
import runpy
import tomllib
from pathlib import Path

import jsonschema
import pytest

from mudline.commands.schema import schema

ROOT = Path(__file__).parents[1]
CHECK = jsonschema.Draft202012Validator(schema())
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def snippets(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def test_tutorial_runs_and_ends_with_a_deck_that_is_hit():
    names = {}
    exec("\n".join(snippets(ROOT / "docs" / "tutorial.md", "python")), names)
    assert 0 < names["checks"]["max_utilisation"] < 2
    assert (
        names["mudline"].run(names["as_is"] | {"analysis": {"kind": "loads"}}).summary["deck"]["inundation"]
        > 0
    )


def test_readme_prints_what_its_example_gives(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    exec(snippets(ROOT / "README.md", "python")[0], names)
    assert str(names["result"]) in (ROOT / "README.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_toml_has_known_keys(page):
    for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / link).exists()
    for snippet in snippets(page, "toml"):
        assert [error.message for error in CHECK.iter_errors(tomllib.loads(snippet))] == []


def test_reference_is_that_of_the_code():
    assert runpy.run_path(str(ROOT / "docs" / "reference.py"))["TEXT"] == (
        ROOT / "docs" / "reference.md"
    ).read_text(encoding="utf-8")
