package check

import (
	"io"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// A rawText is further text in the target language. Its lines may be whole paragraphs.
type rawText struct {
	corpus
	lines *conll.TextReader
	copy  cleanCopy
}

// openText returns nil if no file is named.
func (r *run) openText() (t *rawText, err error) {
	if r.Text == "" {
		return nil, nil
	}
	t = &rawText{corpus: newCorpus(r.Text, "text")}
	t.lines, err = r.env.OpenRawText(r.Text)
	if err != nil {
		return nil, err
	}
	t.copy, err = r.create("text.zst")
	return t, err
}

func (t *rawText) read(env *cli.Env) error {
	var s conll.Sentence
	for t != nil {
		line, err := t.lines.Line()
		switch {
		case err == io.EOF:
			return nil
		case env.Skips(err):
			env.Warn(err)
			continue
		case err != nil:
			return err
		}
		text := string(line)
		if s.SetForms(stream.Fields(nil, text)); !s.Empty() {
			t.add(&s)
		}
		if err := t.copy.write([]byte(text + "\n")); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) foreignText() error {
	if r.text == nil || r.likenessToTarget(&r.text.corpus) >= leastLikeness {
		return nil
	}
	return whole(r.text.name).Fatalf("this seems to be in another language than the target, %s, or in another spelling; "+
		"give --text a file in the target's language", r.pairs.target.name)
}
