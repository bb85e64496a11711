package run

import (
	"strconv"
)

// Settings are the flags that every tool of a run gets.
type Settings struct {
	Jobs int
	Seed uint64
	// SkipErrors is --on-error skip.
	SkipErrors bool
}

// flags returns those that the command needs. Any that it would assume are left out.
func (s Settings) flags(c Command) (flags []string) {
	const defaultSeed = 1
	if s.Jobs > 0 {
		flags = append(flags, "--jobs", strconv.Itoa(s.Jobs))
	}
	if s.Seed != defaultSeed {
		flags = append(flags, "--seed", strconv.FormatUint(s.Seed, 10))
	}
	if s.SkipErrors {
		flags = append(flags, "--on-error", "skip")
	}
	if !c.aloud {
		flags = append(flags, "--quiet")
	}
	return flags
}
