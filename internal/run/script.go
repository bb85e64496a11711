package run

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"treegraft/internal/base/shell"
)

// A Script is a run in the words of a POSIX shell.
type Script struct {
	Settings
	Tools  Tools
	Folder *Folder
	Steps  []Step
	// Corrections are files to keep in the folder, and Results those to publish.
	Corrections []string
	Results     []Result
}

// scriptStart guards the user's files as CheckFree does, and defines what Publish does.
const scriptStart = `#!/bin/sh
# One run of induce, as a script of filters. It does every step, and takes no lock on the folder.
set -eu
if (set -o pipefail) 2> /dev/null; then set -o pipefail; fi
%s
out=%s
work=$out/%s

# Only a file that a run has listed, and that is unchanged, may be replaced.
for name in %s; do
  if [ -L "$out/$name" ] || { [ -e "$out/$name" ] && ! grep -qsxF "$name $(cksum < "$out/$name")" "$out/%[5]s"; }; then
    echo "$out/$name was not made by induce, or has been changed since; move it" >&2
    exit 1
  fi
done
publish() {
  { grep -sv "^$2 " "$out/%[5]s" || :; echo "$2 $(cksum < "$1")"; } > "$work/list"
  cp "$1" "$work/copy"
  mv "$work/copy" "$out/$2"
  mv "$work/list" "$out/%[5]s"
}
mkdir -p "$work"
`

// Write writes the script.
func (s Script) Write(w io.Writer) error {
	if err := s.Tools.findAll(s.Steps); err != nil {
		return err
	}
	var names []string
	for _, result := range s.Results {
		if result.From != "" || s.Folder.Owns(result.Name) {
			names = append(names, result.Name)
		}
	}
	var text strings.Builder
	fmt.Fprintf(&text, scriptStart, s.pathLine(), quotePath(s.Folder.Dir()), workName, strings.Join(names, " "), listName)
	for _, set := range s.Folder.newCorrections(s.Corrections) {
		kept := s.word(s.Folder.Path(set.Name))
		fmt.Fprintf(&text, "mkdir -p \"$out\"/%s\n[ -e %s ] || cp %s %[2]s\n", correctionsName, kept, shell.Path(set.From))
	}
	title := ""
	for _, step := range s.Steps {
		if step.Title != title {
			title = step.Title
			fmt.Fprintf(&text, "\n# %s\n", title)
		}
		text.WriteString(s.line(step))
	}
	text.WriteString("\n")
	for _, result := range s.Results {
		if result.From != "" {
			fmt.Fprintf(&text, "publish %s %s\n", s.word(result.From), result.Name)
		} else if slices.Contains(names, result.Name) {
			fmt.Fprintf(&text, "rm -f \"$out\"/%s\n", result.Name)
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// pathLine makes the shell find the tools that Tools.Find does.
func (s Script) pathLine() string {
	if s.Tools.Beside == "" {
		return ""
	}
	return "PATH=" + quotePath(s.Tools.Beside) + ":$PATH"
}

func (s Script) line(step Step) string {
	var commands []string
	for _, c := range step.Pipe {
		words := []string{c.tool}
		for _, a := range c.args {
			value := shell.Quote(a.value)
			if a.role != plainText {
				value = s.word(a.value)
			}
			words = append(words, a.words(value)...)
		}
		commands = append(commands, strings.Join(append(words, s.flags(c)...), " "))
	}
	return strings.Join(commands, " |\n  ") + "\n"
}

// word names a file, through the script's variables if it is in the folder.
func (s Script) word(path string) string {
	if name, found := strings.CutPrefix(path, s.Folder.Work("")); found {
		return `"$work"/` + quotePath(name)
	}
	if name, found := strings.CutPrefix(path, s.Folder.Path("")); found {
		return `"$out"/` + quotePath(name)
	}
	return quotePath(path)
}

func quotePath(path string) string { return shell.Quote(filepath.ToSlash(path)) }
