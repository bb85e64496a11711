package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// completionFlag prints a shell's completions for the tool's commands and flags.
type completionFlag string

// BeforeReset runs ahead of kong's checks for required flags.
func (completionFlag) BeforeReset(ctx *kong.Context, path *kong.Path) error {
	var words []string
	_ = kong.Visit(ctx.Model, func(v kong.Visitable, next kong.Next) error {
		if n, ok := v.(*kong.Node); ok && n.Type == kong.CommandNode {
			words = append(words, n.Name)
		} else if f, ok := v.(*kong.Flag); ok && !f.Hidden {
			words = append(words, "--"+f.Name)
		}
		return next(nil)
	})
	slices.Sort(words)
	name, list := ctx.Model.Name, strings.Join(slices.Compact(words), " ")
	switch shell := ctx.FlagValue(path.Flag); shell {
	case completionFlag("bash"):
		fmt.Fprintf(ctx.Stdout, "complete -o default -W '%s' %s\n", list, name)
	case completionFlag("zsh"):
		fmt.Fprintf(ctx.Stdout, "#compdef %s\ncompadd -- %s\n_files\n", name, list)
	case completionFlag("fish"):
		fmt.Fprintf(ctx.Stdout, "complete -c %s -a '%s'\n", name, list)
	default:
		return fmt.Errorf("no completions for %v; use bash, zsh or fish", shell)
	}
	ctx.Exit(0)
	return nil
}
