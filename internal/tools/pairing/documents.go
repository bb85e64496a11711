package pairing

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"treegraft/internal/base/sentid"
	"treegraft/internal/formats/bundle"
	"treegraft/internal/sentences"
	"treegraft/lib/stream"
)

// A document is a text and its translation.
type document struct {
	texts [2]*text
	path  []sentences.Bead
}

// pairDocuments is Run for running text.
func (j *Job) pairDocuments(inputs [2]*bundle.Bundle) error {
	documents, err := j.readDocuments(inputs)
	if err != nil {
		return err
	}
	stream.Each(j.env.Jobs, len(inputs), func(_, side int) { j.split(documents, side) })
	toAlign := make([]sentences.Document, len(documents))
	for i, d := range documents {
		for side, t := range d.texts {
			toAlign[i].Sides[side] = t.sentences
		}
		j.env.CountRead(len(d.texts[target].sentences))
	}
	for i, path := range j.align(toAlign, "sentences", j.Force) {
		documents[i].path = path
	}
	if err := j.checkRelated(documents, inputs); err != nil {
		return err
	}
	var lone [2]int
	names := map[string]bool{}
	for _, d := range documents {
		countLone(&lone, d.path)
		if j.Beads {
			err = j.writeBeads(d, !inputs[target].Single)
		} else {
			err = j.writePairs(d, j.nameOf(d, inputs[target].Single, names))
		}
		if err != nil {
			return err
		}
	}
	j.leftOut(lone, "sentences")
	return nil
}

func countLone(lone *[2]int, path []sentences.Bead) {
	for _, b := range path {
		if !b.Paired() {
			lone[source] += b.Size(source)
			lone[target] += b.Size(target)
		}
	}
}

func (j *Job) readDocuments(inputs [2]*bundle.Bundle) (documents []*document, err error) {
	files, err := j.matchFiles(inputs)
	if err != nil {
		return nil, err
	}
	for _, both := range files {
		d := new(document)
		for side, f := range both {
			if d.texts[side], err = j.readText(f); err != nil {
				return nil, err
			}
		}
		documents = append(documents, d)
	}
	return documents, nil
}

// nameKeys are the ways in which two files' names may be the same, the strictest first. The last is for a.de and a.fr.
var nameKeys = []func(name string) string{
	func(name string) string { return name },
	plainName,
	func(name string) string { return strings.TrimSuffix(plainName(name), path.Ext(plainName(name))) },
}

// plainName spells a name alike whether macOS or Windows has saved the file, and whether or not it is compressed.
func plainName(name string) string { return strings.ToLower(norm.NFC.String(sentid.Unpacked(name))) }

// matchFiles returns the files that have the same name on both sides, in the order of the target's.
func (j *Job) matchFiles(inputs [2]*bundle.Bundle) (matched [][2]*bundle.File, err error) {
	left := [2][]*bundle.File{slices.Clone(inputs[source].Files), slices.Clone(inputs[target].Files)}
	if inputs[source].Single || inputs[target].Single {
		if len(left[source]) != 1 || len(left[target]) != 1 {
			return nil, fmt.Errorf("%s and %s are a file and a folder; give two files, or two folders",
				inputs[source].Path, inputs[target].Path)
		}
		return [][2]*bundle.File{{left[source][0], left[target][0]}}, nil
	}
	for _, key := range nameKeys {
		named := map[string][2][]*bundle.File{}
		for side, files := range left {
			for _, f := range files {
				both := named[key(f.Name)]
				both[side] = append(both[side], f)
				named[key(f.Name)] = both
			}
		}
		for side := range left {
			left[side] = slices.DeleteFunc(left[side], func(f *bundle.File) bool {
				both := named[key(f.Name)]
				isMatch := len(both[source]) == 1 && len(both[target]) == 1
				if isMatch && side == target {
					matched = append(matched, [2]*bundle.File{both[source][0], f})
				}
				return isMatch
			})
		}
	}
	if len(matched) == 0 {
		return nil, fmt.Errorf("%s and %s have no files with the same name; name each translation as its original is named",
			inputs[source].Path, inputs[target].Path)
	}
	for side, files := range left {
		var names []string
		for _, f := range files {
			names = append(names, sentid.Clean(f.Name))
		}
		j.warnOfOneSided(inputs[side], "files", names)
	}
	j.leftOut([2]int{len(left[source]), len(left[target])}, "files")
	slices.SortFunc(matched, func(a, b [2]*bundle.File) int { return cmp.Compare(a[target].Name, b[target].Name) })
	return matched, nil
}

// split finds the sentences on one side of all the documents.
func (j *Job) split(documents []*document, side int) {
	if j.Lines {
		for _, d := range documents {
			d.texts[side].splitAtLines()
		}
		return
	}
	var lines []string
	for _, d := range documents {
		lines = append(lines, d.texts[side].lines...)
	}
	splitter := learnSplitter(lines)
	for _, d := range documents {
		d.texts[side].split(splitter, j.Paragraphs)
	}
}

// matched returns how many of the shorter side's sentences are likely to be paired rightly, and their share of it.
func (d *document) matched() (count, share float64) {
	shorter := source
	if len(d.texts[target].sentences) < len(d.texts[source].sentences) {
		shorter = target
	}
	for _, b := range d.path {
		count += float64(b.Probability) * float64(b.Size(shorter))
	}
	return count, count / float64(max(len(d.texts[shorter].sentences), 1))
}

// looksTranslated reports whether so many sentences, which are such a share of all, match by more than chance.
// Long texts may overlap in a smaller part than short ones.
func looksTranslated(count, share float64) bool {
	const leastShare, many, leastShareOfMany = 0.35, 200, 0.1
	return share >= leastShare || count >= many && share >= leastShareOfMany
}

// checkRelated unpairs the documents that are no translations, with a warning. If none is left, it fails.
func (j *Job) checkRelated(documents []*document, inputs [2]*bundle.Bundle) error {
	var doubts []error
	related := 0
	for _, d := range documents {
		sizes := [2]int{len(d.texts[source].sentences), len(d.texts[target].sentences)}
		at := stream.Position{File: d.texts[target].file.Path}
		switch count, share := d.matched(); {
		case sizes == [2]int{}:
		case sizes[source] == 0 || sizes[target] == 0:
			doubts = append(doubts, at.Fatalf("this has %d sentences, and %s has %d; check that these are the right files",
				sizes[target], d.texts[source].file.Path, sizes[source]))
		case !looksTranslated(count, share) && !j.Force:
			doubts = append(doubts, at.Fatalf("this does not seem to be a translation of %s, as only %.0f%% of the "+
				"sentences match; check that these are the right files, or give --force",
				d.texts[source].file.Path, 100*share))
			d.path = sentences.AppendLone(nil, [2]int{}, sizes)
		default:
			related++
		}
	}
	if related == 0 && len(doubts) > 0 {
		if len(doubts) == 1 {
			return doubts[0]
		}
		return fmt.Errorf("no file of %s seems to be a translation of its namesake in %s; for instance, %w",
			inputs[target].Path, inputs[source].Path, doubts[0])
	}
	for _, doubt := range doubts {
		j.env.Warn(doubt)
	}
	return nil
}

// nameOf returns the name in a document's IDs, which is none of those taken so far.
func (j *Job) nameOf(d *document, single bool, taken map[string]bool) string {
	name := sentid.Clean(sentid.Unpacked(cmp.Or(d.texts[target].file.Name, "text")))
	switch {
	case j.Name != "" && single:
		name = sentid.OfFile(j.Name)
	case j.Name != "":
		name = sentid.OfFile(j.Name) + "_" + name
	}
	for taken[name] {
		name += "~"
	}
	taken[name] = true
	return name
}

func (j *Job) writePairs(d *document, name string) error {
	for _, b := range d.path {
		if !b.Paired() {
			continue
		}
		places := d.texts[target].places[b.From[target]:b.To[target]]
		p := pair{id: fmt.Sprintf("%s:%v", name, places[0]), score: b.Probability}
		if len(places) > 1 {
			p.id += fmt.Sprintf("-%v", places[len(places)-1])
		}
		for side, t := range d.texts {
			p.texts[side] = joinPieces(t.pieces[b.From[side]:b.To[side]])
		}
		if err := j.write(p); err != nil {
			return err
		}
	}
	return nil
}
