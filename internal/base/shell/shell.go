// Package shell writes names into commands that a user may paste into a POSIX shell.
package shell

import (
	"regexp"
	"strings"
)

var plainWord = regexp.MustCompile(`^[A-Za-z0-9_./:,+@-][A-Za-z0-9_./:,+@=-]*$`)

// Quote returns one word that the shell takes as this text, and nothing more.
func Quote(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// Path is Quote for a file's name, which a command must not take for a flag either.
func Path(name string) string {
	if strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	return Quote(name)
}
