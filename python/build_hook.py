"""Compiles every tool in cmd/ for the wheel, as programs that pip puts on PATH.

The tools are static and use nothing of Python, so one wheel serves every Python version on its platform.
GOOS and GOARCH choose another platform than this one.
"""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The oldest macOS here is the oldest that Go supports.
PLATFORM_TAGS = {
    "linux/amd64": "manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}

NO_GO = (
    "treegraft: building from source needs Go, and there is no `go` on PATH. "
    "Install Go 1.26 or later from https://go.dev/dl/ and try again, "
    "or install a wheel that was built elsewhere, which needs no Go."
)


class ToolsHook(BuildHookInterface):  # type: ignore[type-arg]  # the number of parameters varies with hatchling
    """Adds the tools, their modules' licences and the platform's tag to the wheel."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if shutil.which("go") is None:
            raise SystemExit(NO_GO)
        platform = "/".join(self.go("env", "GOOS", "GOARCH").split())
        if platform not in PLATFORM_TAGS:
            raise SystemExit(f"treegraft: there is no wheel for {platform}; use `go install ./cmd/...` there")
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{PLATFORM_TAGS[platform]}"

        self.scratch = tempfile.TemporaryDirectory(prefix="treegraft-")
        tools = Path(self.scratch.name, "bin")
        link_flags = f"-s -w -X treegraft/lib/cli.version={self.metadata.version}"
        self.go("build", "-trimpath", "-buildvcs=false", "-ldflags", link_flags, "-o", f"{tools}{os.sep}", "./cmd/...")
        for tool in sorted(tools.iterdir()):
            build_data["shared_scripts"][str(tool)] = tool.name

        licences = Path(self.scratch.name, "THIRD-PARTY-LICENSES")
        licences.write_text(self.gather_licences(), encoding="utf-8")
        build_data["extra_metadata"][str(licences)] = licences.name

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def go(self, *arguments: str) -> str:
        """Runs go in the checkout, and returns its output. Its messages go to the user."""
        environment = {**os.environ, "CGO_ENABLED": "0"}
        command = ["go", *arguments]
        done = subprocess.run(command, cwd=self.root, env=environment, stdout=subprocess.PIPE, encoding="utf-8")
        if done.returncode != 0:
            raise SystemExit(f"treegraft: `go {arguments[0]}` failed, as shown above; it needs Go 1.26 or later")
        return done.stdout

    def gather_licences(self) -> str:
        """Returns the licences of Go's library and of the modules in the tools, which must travel with them."""
        template = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}"
        modules = sorted(set(self.go("list", "-deps", "-f", template, "./cmd/...").splitlines()) - {""})
        modules.append("Go " + self.go("env", "GOROOT").strip())
        texts = []
        for module in modules:
            name, folder = module.split(" ", 1)
            for file in (Path(folder, "LICENSE"), Path(folder, "COPYING")):
                if file.is_file():
                    texts.append(f"{name}\n\n{file.read_text(encoding='utf-8')}\n")
        return "".join(texts)
