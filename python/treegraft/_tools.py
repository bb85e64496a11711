"""Finds and runs the tools."""

import importlib.metadata
import os
import shutil
import subprocess
from pathlib import Path


class Error(Exception):
    """A tool has failed. The message is the tool's own."""


def find(tool: str) -> str:
    """Returns the path of a tool.

    The copy that was installed with this package comes before any on PATH. It is of the same release,
    and a notebook's kernel often runs without its environment on PATH.
    """
    folder = os.environ.get("TREEGRAFT_TOOLS") or installed_folder(tool)
    path = shutil.which(tool, path=folder)
    if path is None:
        raise Error(f"{tool} is not in {folder or 'any folder of PATH'}; run `pip install .` in treegraft's folder")
    return os.path.abspath(path)


def installed_folder(tool: str) -> str | None:
    """Returns the folder in which pip has put a tool, if it has."""
    try:
        distribution = importlib.metadata.distribution("treegraft")
    except importlib.metadata.PackageNotFoundError:
        return None
    folders = [Path(file.locate()).parent for file in distribution.files or [] if file.stem == tool]
    # `pip install --target` moves the programs here, and leaves their old place on record.
    folders.append(Path(__file__).parent.parent / "bin")
    return next((str(folder) for folder in folders if shutil.which(tool, path=folder)), None)


def run(tool: str, *arguments: str, text: str) -> str:
    """Runs a tool once on a text, and returns its output."""
    done = subprocess.run([find(tool), "--quiet", *arguments], input=text.encode(), capture_output=True)
    if done.returncode != 0:
        raise Error(done.stderr.decode(errors="replace").strip())
    return done.stdout.decode()
