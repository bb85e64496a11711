package projection

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/project"
	"treegraft/lib/stream"
)

// Glosses is a run that gives the target's sentences what a speaker and a published treebank need:
// an ID, the text, its translation, and a gloss for each word with a strong link.
type Glosses struct {
	Inputs
	cli.Streaming
	// SourceText, if not empty, names the source's lines as they were written.
	SourceText string
	// Language, if not empty, is the code of the source's language.
	Language string
	// IDs, if not empty, names a file of IDs or a table that sentalign wrote. Otherwise a sentence's ID is
	// made of Name and its number. If that is empty too, it keeps the one that it has.
	IDs, Name string
	// KeepAll writes the sentences that stand for empty lines too.
	KeepAll bool
}

// A glossed is one record of all the inputs.
type glossed struct {
	triple
	translation, id string
}

// Run glosses all the pairs.
func (j Glosses) Run(env *cli.Env) error {
	in, err := j.open(env)
	if err != nil {
		return err
	}
	var translations *stream.Reader
	if j.SourceText != "" {
		if translations, err = env.Open(j.SourceText); err != nil {
			return err
		}
	}
	ids, err := openIDs(env, j.IDs, j.Name)
	if err != nil {
		return err
	}
	out, err := j.Create(env)
	if err != nil {
		return err
	}
	filter := cli.Filter[glossed]{
		Prepare: (*glossed).prepare,
		Worker:  func() func([]byte, *glossed, int) ([]byte, error) { return j.worker(env) },
		Release: (*glossed).release,
	}
	filter.Read = func(g *glossed) (int, error) {
		var further []cli.Step
		g.translation, further = readLine(translations, further)
		g.id, further = readLine(ids.in, further)
		words, err := in.read(&g.triple, further...)
		if err != nil && !stream.Skippable(err) {
			return words, err
		}
		// IDs are given here, in order, so that the same sentence gets the same one for any --jobs and --range.
		var idErr error
		g.id, idErr = ids.next(g.id, &g.target)
		return words, cmp.Or(err, idErr)
	}
	if j.KeepAll {
		filter.Filler = func(dst []byte, g *glossed) []byte { return j.appendDescribed(dst, g) }
	}
	return filter.Run(env, j.Range, out)
}

// readLine returns the next line of an input that may be nil, and adds its step.
func readLine(in *stream.Reader, steps []cli.Step) (string, []cli.Step) {
	if in == nil {
		return "", steps
	}
	line, err := in.Line()
	return string(line), append(steps, cli.Step{At: in, Err: err})
}

func (j Glosses) worker(env *cli.Env) func([]byte, *glossed, int) ([]byte, error) {
	var projector project.Projector
	var checker cli.LinkChecker
	return func(dst []byte, g *glossed, _ int) ([]byte, error) {
		if err := j.fitLinks(env, &checker, &g.triple); err != nil {
			return dst, err
		}
		if g.target.Empty() && !j.KeepAll {
			return dst, cli.Drop("empty")
		}
		projector.Gloss(&g.source, &g.target, &g.links)
		return j.appendDescribed(dst, g), nil
	}
}

// appendDescribed appends the target with its comments, in the Unicode form that CoNLL-U demands.
func (j Glosses) appendDescribed(dst []byte, g *glossed) []byte {
	s := &g.target
	translation := g.translation
	if j.SourceText == "" {
		translation = textOf(&g.source)
	}
	setComment(s, "sent_id", g.id)
	setComment(s, "text", textOf(s))
	if translation = strings.Join(strings.Fields(translation), " "); translation != "" {
		setComment(s, "text_"+cmp.Or(j.Language, "source"), translation)
	}
	s.Columns = 0 // all ten
	for i := range s.Words {
		if w := &s.Words[i]; w.Head == conll.Unknown {
			w.Spelling, w.Label = conll.AsUnderscore, conll.None
		}
	}
	start := len(dst)
	dst = s.Append(dst)
	return append(dst[:start], norm.NFC.Bytes(dst[start:])...)
}

// findComment returns the value of the comment "# key = value", and its index among the extras, or -1.
func findComment(s *conll.Sentence, key string) (value string, index int) {
	for i, e := range s.Extras {
		name, value, found := strings.Cut(e.Text, "=")
		if found && e.IsComment() && strings.Trim(name, "# ") == key {
			return strings.TrimSpace(value), i
		}
	}
	return "", -1
}

// setComment replaces a comment, or adds it after the others.
func setComment(s *conll.Sentence, key, value string) {
	comment := conll.Extra{Text: "# " + key + " = " + value}
	if _, i := findComment(s, key); i >= 0 {
		s.Extras[i].Text = comment.Text
		return
	}
	end := 0
	for end < len(s.Extras) && s.Extras[end].IsComment() && s.Extras[end].After == 0 {
		end++
	}
	s.Extras = slices.Insert(s.Extras, end, comment)
}

// textOf returns a sentence's "# text", or else spells it out from the tokens and their SpaceAfter.
func textOf(s *conll.Sentence) string {
	if text, _ := findComment(s, "text"); text != "" {
		return text
	}
	ranges := map[int]conll.Extra{}
	for _, e := range s.Extras {
		if e.IsRange() {
			ranges[e.After] = e
		}
	}
	var text strings.Builder
	for i := 0; i < len(s.Words); {
		form, misc, words := s.Words[i].Form, s.Words[i].Misc, 1
		if token, found := ranges[i]; found {
			columns := strings.Split(token.Text, "\t")
			_, lastID, _ := strings.Cut(columns[0], "-")
			last, _ := strconv.Atoi(lastID) // the reader has checked the line
			form, misc, words = columns[min(1, len(columns)-1)], columns[len(columns)-1], max(last-i, 1)
		}
		text.WriteString(form)
		i += words
		if i < len(s.Words) && !slices.Contains(strings.Split(misc, "|"), "SpaceAfter=No") {
			text.WriteByte(' ')
		}
	}
	return text.String()
}
