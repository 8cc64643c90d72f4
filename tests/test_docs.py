"""Every example, and every snippet in the docs and docstrings, does what it says."""

import doctest
import json
import os
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
from helpers import ROOT, check_json, udpda

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = sorted((ROOT / "examples").glob("*.unary"))


def blocks(page, kind):
    """The file name, if any, and the text of each fenced block."""
    return re.findall(rf"^```{kind} ?(\S*)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def pages_with(kind):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, kind)], ids=lambda page: page.name
    )


def assert_as_commented(text, status, results):
    assert status in (0, 1)
    for number, line in enumerate(text.split("\n"), 1):
        if expected := re.match(r"[^#]*\S\s+# (holds|fails|\d+(?=,|$))", line):
            result = [result for result in results if result["line"] <= number][-1]
            assert result.get("value", result["verdict"]) == expected[1], line


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_examples(path, monkeypatch):
    monkeypatch.chdir(path.parent)
    done = udpda("check", path.name, "--json")
    assert_as_commented(path.read_text("utf-8"), done.returncode, json.loads(done.stdout)["results"])
    assert done.stderr == ""


@pages_with("unary")
def test_specs(page, folder):
    for _, text in blocks(page, "unary"):
        assert_as_commented(text, *check_json(text))


@pages_with("console")
def test_commands(page, folder):
    def without_times(text):
        """Time also decides which of several racing methods answers."""
        return re.sub(r"\d+\.\d+|(?<=methods: ).*", "", text)

    for name, text in blocks(page, "(?:unary|abnf)"):
        if name:
            (folder / name).write_text(text, "utf-8")
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for _, text in blocks(page, "console"):
        for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
            done = subprocess.run(command, shell=True, capture_output=True, encoding="utf-8", env=environment)
            assert (without_times(done.stdout), done.stderr) == (without_times(expected), "")


def test_the_picture_in_the_readme_is_current():
    ((_, text),) = blocks(ROOT / "README.md", "unary")
    assert udpda("plot", "-", "Coins", "Even", input=text).stdout == (ROOT / "docs" / "tour.svg").read_text(
        "utf-8"
    )


@pages_with("pycon")
def test_python(page, folder):
    text = "\n".join(text for _, text in blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0


@pytest.mark.parametrize(
    "module",
    [
        "builders",
        "claims",
        "languages",
        "natsets",
        "quantifiers",
        "ranging",
        "results",
        "running",
        "specs",
        "terms",
        "word_sets",
        "words",
    ],
)
def test_docstrings(module):
    failed, attempted = doctest.testmod(import_module(f"presburger_udpda.api.{module}"))
    assert attempted > failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target
