"""The wheel is built once, and installed in a fresh environment. Every test uses the tools from there."""

import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest
import treegraft
from support import FIXTURES, ROOT, run


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    [path] = folder.glob("*.whl")
    return path


@pytest.fixture(scope="session", autouse=True)
def tools(wheel, tmp_path_factory):
    """The fresh environment's folder of programs."""
    home = tmp_path_factory.mktemp("environment")
    venv.create(home, symlinks=True)
    programs = home / "bin"
    pip = [sys.executable, "-m", "pip", "--python", programs / "python", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "install", "--no-index", wheel], check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TREEGRAFT_TOOLS", str(programs))
        patch.setenv("PATH", str(programs), prepend=os.pathsep)
        yield programs


@pytest.fixture(scope="session")
def folder(tools, tmp_path_factory):
    """A run's folder with a released parser, and a tokenizer that knows two kinds of multiword token."""
    folder = tmp_path_factory.mktemp("de")
    (folder / "fnet.model").symlink_to(FIXTURES / "fnet.model")
    treebank = Path(__file__).with_name("treebank.conllu").read_text(encoding="utf-8")
    run("ftok", "train", "-m", folder / "ftok.model", text=treebank * 5)
    return folder


@pytest.fixture(scope="session")
def parser(folder):
    with treegraft.load(folder) as parser:
        yield parser
