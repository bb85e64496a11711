// Package pairing is the work of sentalign: it reads two Bibles or two sets of documents, has package sentences
// align them, and writes the pairs.
//
// A pair's ID names a stretch of the target, and depends on nothing else. So with several sources for one target,
// pairs with the same ID have the same target text.
package pairing

import (
	"fmt"
	"strings"

	"treegraft/internal/bible"
	"treegraft/internal/formats/bundle"
	"treegraft/internal/sentences"
	"treegraft/lib/cli"
	"treegraft/lib/stream"
)

// The sides, as indexes.
const (
	source = sentences.Source
	target = sentences.Target
)

// A Job is one run.
type Job struct {
	// Paths are those of the source and the target.
	Paths [2]string
	cli.Output

	// Lines takes each line of running text for a sentence.
	Lines bool
	// Paragraphs says what ends a paragraph of running text: "blank", "line" or "auto".
	Paragraphs string
	// Name, if not empty, stands for the target file's name in IDs.
	Name string
	// Beads writes line numbers in place of the text.
	Beads bool
	// Verses leaves a Bible's verses whole.
	Verses bool
	// MinScore leaves out the pairs that score less.
	MinScore float64
	// Force pairs texts although they do not seem to be translations.
	Force bool

	env *cli.Env
	out *stream.Writer
}

// Run aligns the two texts.
func (j *Job) Run(env *cli.Env) (err error) {
	j.env = env
	var inputs [2]*bundle.Bundle
	if inputs, err = j.open(); err != nil {
		return err
	}
	defer inputs[source].Close()
	defer inputs[target].Close()
	areBibles, err := areBibles(inputs)
	if err != nil {
		return err
	}
	if areBibles && j.Beads {
		return cli.Usagef("--format beads numbers lines, which Bibles do not have; give --verses to see each pair's verse")
	}
	if j.out, err = j.Create(env); err != nil {
		return err
	}
	if areBibles {
		env.Unused("on Bibles", "--lines", "--paragraphs", "--name")
		return j.pairBibles(inputs)
	}
	env.Unused("on running text", "--verses")
	return j.pairDocuments(inputs)
}

// open takes the two inputs at once, since one program may be writing both.
func (j *Job) open() (inputs [2]*bundle.Bundle, err error) {
	type opened struct {
		side   int
		bundle *bundle.Bundle
		err    error
	}
	results := make(chan opened, len(inputs))
	for side, path := range j.Paths {
		go func() {
			b, err := bundle.Open(path, j.env.Encoding)
			results <- opened{side, b, err}
		}()
	}
	for range inputs {
		result := <-results
		if result.err != nil {
			return inputs, result.err
		}
		inputs[result.side] = result.bundle
	}
	return inputs, nil
}

// areBibles fails if just one side is a Bible.
func areBibles(inputs [2]*bundle.Bundle) (bool, error) {
	isBible := [2]bool{bible.In(inputs[source]), bible.In(inputs[target])}
	if isBible[source] == isBible[target] {
		return isBible[source], nil
	}
	known, other := inputs[source], inputs[target]
	if isBible[target] {
		known, other = other, known
	}
	if bible.MayHaveVerseLines(other, known) {
		return true, nil
	}
	return false, stream.Position{File: other.Path}.Fatalf(
		"%s is a Bible, but this is not USFM, USX, CES XML or one verse to a line; give two Bibles or two texts", known.Path)
}

// align has the documents aligned, and shows the progress.
func (j *Job) align(documents []sentences.Document, what string, trusting bool) [][]sentences.Bead {
	return sentences.Align(documents, sentences.Options{
		Jobs: j.env.Jobs, Trusting: trusting,
		Progress: func(search, searches int) { j.env.Progressf("aligning %s, search %d of %d", what, search, searches) },
	})
}

// A pair is a row of the output.
type pair struct {
	texts [2]string
	id    string
	score float32
}

func (j *Job) write(p pair) error {
	if float64(p.score) < j.MinScore {
		j.env.Dropped("below --min-score")
		return nil
	}
	row := fmt.Appendf(nil, "%s\t%s\t%s\t%.3f\n", cell(p.texts[source]), cell(p.texts[target]), p.id, p.score)
	return j.env.Emit(j.out, row)
}

// cell writes text as it is, unless a reader would take it for a spreadsheet's quoting and undo that:
// it is in quotes, and has quotes inside that are all doubled. Then it is quoted once more.
func cell(text string) string {
	inside, opens := strings.CutPrefix(text, `"`)
	inside, closes := strings.CutSuffix(inside, `"`)
	quotes := strings.Count(inside, `"`)
	if opens && closes && quotes > 0 && quotes == 2*strings.Count(inside, `""`) {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

// leftOut adds to the summary how many things of each side found no counterpart.
func (j *Job) leftOut(counts [2]int, things string) {
	if counts != [2]int{} {
		j.env.Notef("%s with no counterpart: %d in the source and %d in the target", things, counts[source], counts[target])
	}
}

// warnOfOneSided names the books or files that only one side has.
func (j *Job) warnOfOneSided(input *bundle.Bundle, things string, names []string) {
	const shown = 8
	if len(names) == 0 {
		return
	}
	list := strings.Join(names[:min(len(names), shown)], " ")
	if len(names) > shown {
		list += fmt.Sprintf(" and %d more", len(names)-shown)
	}
	j.env.Warn(stream.Position{File: input.Path}.Errorf("%s on this side only are left out: %s", things, list))
}
