package conll

import (
	"treegraft/lib/stream"
)

// Append appends s as CoNLL, with the blank line that ends it.
func (s *Sentence) Append(dst []byte) []byte {
	extras := s.Extras
	usesCPOS := s.usesCPOS()
	for i := range s.Words {
		for len(extras) > 0 && extras[0].After <= i {
			dst = appendLine(dst, extras[0].Text)
			extras = extras[1:]
		}
		w := &s.Words[i]
		dst = stream.AppendNumber(dst, i+1)
		dst = column(dst, w.Form)
		dst = column(dst, w.Lemma)
		cpos, pos := w.CPOS, w.POS
		if w.hasOnlyPOS() {
			cpos, pos = w.tagColumns(usesCPOS)
		}
		dst = column(dst, cpos)
		dst = column(dst, pos)
		dst = column(dst, w.Feats)
		if s.Columns != fewestColumns {
			dst = w.appendArc(dst)
		}
		if s.Columns != fewestColumns && s.Columns != treeColumns {
			dst = column(dst, w.Deps)
			dst = column(dst, w.Misc)
		}
		dst = append(dst, '\n')
	}
	for _, e := range extras {
		dst = appendLine(dst, e.Text)
	}
	return append(dst, '\n')
}

// appendArc appends the columns HEAD and DEPREL.
func (w *Word) appendArc(dst []byte) []byte {
	dst = append(dst, '\t')
	switch {
	case w.Head != Unknown:
		dst = stream.AppendNumber(dst, w.Head)
	case w.Spelling == AsUnderscore:
		dst = append(dst, None...)
	case w.Spelling == AsMinusOne:
		dst = append(dst, "-1"...)
	default:
		return append(dst, "0\t"+Frag...)
	}
	return column(dst, w.Label)
}

func appendLine(dst []byte, line string) []byte { return append(append(dst, line...), '\n') }

// column appends a tab and a value. Many values are "_", and one byte is appended faster without a copy.
func column(dst []byte, value string) []byte {
	if len(value) == 1 {
		return append(dst, '\t', value[0])
	}
	return append(append(dst, '\t'), value...)
}

// AppendText appends s as one line of text.
func (s *Sentence) AppendText(dst []byte) []byte {
	if !s.Empty() {
		for i := range s.Words {
			if i > 0 {
				dst = append(dst, ' ')
			}
			dst = stream.AppendWord(dst, s.Words[i].Form)
		}
	}
	return append(dst, '\n')
}
