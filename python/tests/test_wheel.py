import importlib.util
import os
import subprocess
import sys
import sysconfig
import zipfile

import pytest
from support import ROOT, SAMPLE, run


def test_the_wheel_has_every_tool_and_the_licences(wheel, tools):
    for command in (ROOT / "cmd").iterdir():
        assert run(tools / command.name, "--version").startswith(f"{command.name} (treegraft) 0.")
    assert "-py3-none-" in wheel.name and not wheel.name.endswith("-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert "treegraft/py.typed" in archive.namelist()
        [licences] = [name for name in archive.namelist() if name.endswith("THIRD-PARTY-LICENSES")]
        assert b"github.com/klauspost/compress" in archive.read(licences)


@pytest.fixture(scope="module")
def induced(tools, tmp_path_factory):
    """A folder outside the checkout, where induce has run with nothing but the wheel on PATH."""
    place = tmp_path_factory.mktemp("outside")
    inputs = ["--source", SAMPLE / "en.conll", "--target", SAMPLE / "de.txt"]
    run("induce", *inputs, "--out", "de", cwd=place, env={"PATH": str(tools)})
    return place


def test_the_installed_package_parses_with_an_induced_parser(induced, tools):
    script = """
import treegraft
[sentence] = treegraft.load("de")("Der Hund ruft einen Koch.")
print(treegraft.__file__, *(word.head for word in sentence))
try:
    treegraft.spacy_pipeline("de")
except ImportError as error:
    print(error)
"""
    # With no PATH, as in a kernel whose environment was never activated.
    first, second = run(tools / "python", "-c", script, cwd=induced, env={"PATH": ""}).splitlines()
    assert first.startswith(str(tools.parent)) and first.endswith(" 2 3 0 5 3 3")
    assert "pip install '.[spacy]'" in second


@pytest.mark.skipif(not importlib.util.find_spec("spacy"), reason="spaCy is not installed")
def test_the_installed_package_makes_a_pipeline_that_spacy_can_load(induced, tools):
    # spaCy comes from the tests' own environment, since a second copy would take long to install.
    borrow = f"import sys; sys.path.append({sysconfig.get_path('purelib')!r})\n"
    save = "import treegraft; treegraft.spacy_pipeline('de').to_disk('saved')"
    load = "import spacy; print(*(t.head.i for t in spacy.load('saved')('Der Hund ruft einen Koch.')))"
    run(tools / "python", "-c", borrow + save, cwd=induced, env={"PATH": ""})
    assert run(tools / "python", "-c", borrow + load, cwd=induced, env={"PATH": ""}) == "1 2 2 4 2 2\n"


def test_building_without_go_says_what_to_install(tmp_path):
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    done = subprocess.run(command, cwd=ROOT, env={**os.environ, "PATH": str(tmp_path)}, capture_output=True, text=True)
    assert done.returncode != 0
    assert "Install Go 1.26" in done.stderr and "Traceback" not in done.stderr
