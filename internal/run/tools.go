package run

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
)

// Tools finds the programs that steps name.
type Tools struct {
	// Beside is a folder to look in before PATH.
	Beside string
}

// ToolsBesideSelf looks first in the folder of this program, so that an unpacked release uses its own tools.
func ToolsBesideSelf() Tools {
	self, err := os.Executable()
	if err != nil {
		return Tools{}
	}
	if real, err := filepath.EvalSymlinks(self); err == nil {
		self = real
	}
	return Tools{Beside: filepath.Dir(self)}
}

// Build tells this build from others: by its version, and between releases by its commit.
func Build(version string) string {
	if info, known := debug.ReadBuildInfo(); known {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return version + " " + setting.Value
			}
		}
	}
	return version
}

// Find returns the path of a tool.
func (t Tools) Find(name string) (string, error) {
	if t.Beside != "" {
		if path, err := exec.LookPath(filepath.Join(t.Beside, name)); err == nil {
			return path, nil
		}
	}
	path, err := exec.LookPath(name)
	if errors.Is(err, exec.ErrDot) { // the user has put that folder on PATH
		return filepath.Abs(path)
	}
	if err != nil {
		return "", fmt.Errorf("%s is neither beside induce nor on PATH; install all the tools with go install ./cmd/... in a checkout", name)
	}
	return path, nil
}

// findAll finds every tool of the steps, so that a missing one stops the run before any work is done.
func (t Tools) findAll(steps []Step) error {
	for _, step := range steps {
		for _, c := range step.Pipe {
			if _, err := t.Find(c.tool); err != nil {
				return err
			}
		}
	}
	return nil
}
