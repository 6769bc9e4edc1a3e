"""Runs the docs: each page's `sh` and `python` blocks, in order, in a folder that holds only examples/.

Blocks marked `console` build or install, which `make test` and `make test-packages` do themselves.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import wattpace

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)


def each(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.stem)


@each([page for page in PAGES if blocks(page, "sh") or blocks(page, "python")])
def test_the_commands_and_the_code_run(page, run, folder):
    (folder / "build").mkdir()
    (folder / "build/release").symlink_to(Path(run.path).parent)
    (folder / "bench").symlink_to(ROOT / "bench")
    paths = [Path(run.path).parent, Path(sys.executable).parent, os.environ["PATH"]]
    environment = os.environ | {
        "PATH": os.pathsep.join(map(str, paths)),
        "PYTHONPATH": str(Path(wattpace.__file__).parents[1]),
    }
    for language, command in {"sh": ["bash", "-eo", "pipefail"], "python": [sys.executable]}.items():
        script = folder / f"page.{language}"
        script.write_text("\n".join(blocks(page, language)))
        done = subprocess.run(
            [*command, script], env=environment, capture_output=True, text=True, timeout=600, check=False
        )
        assert done.returncode == 0, done.stderr


@each(PAGES)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(`+).*?\1", "", page.read_text(), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_cpp_in_the_manual_is_the_example_that_is_built():
    assert blocks(ROOT / "docs/library.md", "cpp") == [(ROOT / "examples/library/example.cpp").read_text()]


def test_the_packages_docstring_is_true():
    assert doctest.testmod(wattpace) == (0, 3)
