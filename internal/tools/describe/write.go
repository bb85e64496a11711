package describe

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"treegraft/internal/model"
)

// JSON returns the description as one object, with a line end.
func (info Info) JSON() []byte {
	text, _ := json.MarshalIndent(info, "", "  ") // fails only for types that an Info does not have
	return append(text, '\n')
}

// Text returns the description for people, with a name and a value on each line.
func (info Info) Text() []byte {
	var text []byte
	line := func(name, value string) {
		if value != "" {
			text = fmt.Appendf(text, "%-8s %s\n", name, strings.Map(printable, value))
		}
	}
	line("kind", info.Kind)
	line("method", info.Method)
	line("format", strconv.Itoa(info.Format))
	line("size", count(info.Bytes, "byte"))
	line("needs", strings.Join(info.Needs, ", "))
	line("gives", strings.Join(info.Gives, ", "))
	line("tags", strings.Join(info.Tags, " "))
	line("labels", strings.Join(info.Labels, " "))
	if len(info.Trained) == 0 || info.Trained[0].FineTuned {
		line("trained", "not recorded before format 3")
	}
	for _, run := range info.Trained {
		if run.FineTuned {
			line("trained", "fine-tuned on "+amounts(run))
		} else {
			line("trained", "on "+amounts(run))
		}
	}
	return text
}

// printable keeps a stranger's model from sending commands to the terminal.
func printable(r rune) rune {
	if unicode.IsControl(r) {
		return unicode.ReplacementChar
	}
	return r
}

func amounts(run model.Training) string {
	var parts []string
	add := func(n int, noun, of string) {
		if n > 0 {
			parts = append(parts, count(n, noun)+of)
		}
	}
	if run.TargetWords > 0 {
		add(run.Sentences, "sentence pair", "")
		add(run.Words, "source word", "")
		add(run.TargetWords, "target word", "")
	} else {
		add(run.Sentences, "sentence", "")
		add(run.Words, "word", "")
	}
	add(run.KnownTags, "known tag", "")
	add(run.KnownArcs, "known arc", "")
	add(run.RawWords, "word", " of raw text")
	add(run.RawBytes, "byte", " of raw text")
	return strings.Join(parts, ", ")
}

// count returns a phrase such as "1 word" or "12,000 words".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	const group = 3
	digits := strconv.Itoa(n)
	for at := len(digits) - group; at > 0; at -= group {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits + " " + noun + "s"
}
