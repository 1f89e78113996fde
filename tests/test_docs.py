"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import subprocess
import sys

import pytest
import typer.main
import yaml

from rxpost.cli import app
from rxpost.extract.flags import FLAGS
from rxpost.files import shipped
from rxpost.study.file import load_study

ROOT = shipped("Snakefile").parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def commands(page, language):
    lines = "".join(blocks(page, language)).replace("\\\n", "").splitlines()
    return [shlex.split(line.removeprefix("$ "), comments=True) for line in lines]


@pytest.fixture(scope="module")
def project(rxpost, tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    rxpost("init", folder)
    return folder


@each_page
def test_examples_run(page, project, rxpost):
    for program, *arguments in commands(page, "bash"):
        assert program == "rxpost"
        rxpost(*arguments, cwd=project)
    if code := "\n".join(blocks(page, "python")):
        done = subprocess.run([sys.executable, "-c", code], cwd=project, capture_output=True, check=False)
        assert done.returncode == 0, done.stderr.decode()
    for text in blocks(page, "yaml"):
        if {"name", "geometry", "operating"} <= yaml.safe_load(text).keys():
            (project / "example.yaml").write_text(text)
            assert load_study(project / "example.yaml").jobs


@each_page
def test_slow_commands_name_real_options_and_files(page):
    for words in commands(page, "console"):
        for word in words:
            assert not re.match(r"(\./)?(scripts|cases)/(?!my-)", word) or (ROOT / word).exists()
        if words and words[0].endswith("rxpost"):
            typer.main.get_command(app).commands[words[1]].make_context(words[1], words[2:])


@each_page
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings], anchor


def test_every_flag_is_explained():
    assert all(f"| `{flag}` |" in (ROOT / "docs/results.md").read_text() for flag in FLAGS)


def test_the_validation_page_shows_the_committed_results():
    script = [sys.executable, ROOT / "scripts/write_validation.py", "--print"]
    written = subprocess.run(script, capture_output=True, text=True, check=True).stdout
    assert written == (ROOT / "docs/validation.md").read_text(), "run scripts/write_validation.py"
