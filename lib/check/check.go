// Package check reads all the inputs of a projection once, before anything is trained. It names the file and line of
// any fault, and refuses inputs that are well-formed but cannot give a parser. docs/convscheme.md lists the checks.
package check

import (
	"treegraft/internal/check"
	"treegraft/lib/cli"
)

// Inputs names the files to check, and the folder for their clean copies.
type Inputs = check.Inputs

// Run checks the inputs. It returns facts about them, as lines of a name and a value.
func Run(env *cli.Env, in Inputs) (facts []byte, err error) { return check.Run(env, in) }
