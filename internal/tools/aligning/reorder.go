package aligning

import (
	"io"
	"slices"

	"treegraft/lib/aligner"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// appendReordered appends s as CoNLL, in the target's word order.
func appendReordered(dst []byte, a *aligner.Aligner, s *conll.Sentence) []byte {
	if s.Empty() {
		s.SetForms(nil)
	}
	s.DropEnhanced() // from every sentence, since a CoNLL-U file has the enhanced graph everywhere or nowhere
	a.Reorder(s)
	return s.Append(dst)
}

// reorderTreebank copies trees from in to out, in the target's word order.
func reorderTreebank(env *cli.Env, model *aligner.Model, in *conll.Reader, out *stream.Writer) error {
	a := model.NewAligner()
	var s conll.Sentence
	var text []byte
	for {
		err := in.Read(&s)
		switch {
		case err == io.EOF:
			return nil
		case env.Skips(err):
			env.Warn(err)
			env.Count("of the treebank skipped as bad")
			continue
		case err != nil:
			return err
		}
		noteUnparsed(env, &s)
		text = appendReordered(text[:0], a, &s)
		_, err = out.Write(text)
		if err != nil {
			return err
		}
		env.Count("of the treebank reordered")
	}
}

// noteUnparsed counts a sentence that should have a tree and has none, and warns of the first.
func noteUnparsed(env *cli.Env, s *conll.Sentence) {
	hasHead := func(w conll.Word) bool { return w.Head != conll.Unknown }
	if s.Empty() || slices.ContainsFunc(s.Words, hasHead) {
		return
	}
	first := env.Count("with no tree to reorder")
	if first {
		env.Warn(s.Position.Errorf("this sentence has no tree, so it cannot be reordered; give parsed CoNLL"))
	}
}
