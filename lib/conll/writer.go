package conll

import (
	"treegraft/lib/stream"
)

// Append appends s as CoNLL, with the blank line that ends it.
func (s *Sentence) Append(dst []byte) []byte {
	extras := s.Extras
	for i := range s.Words {
		for ; len(extras) > 0 && extras[0].After <= i; extras = extras[1:] {
			dst = append(append(dst, extras[0].Text...), '\n')
		}
		w := &s.Words[i]
		dst = stream.AppendNumber(dst, i+1)
		dst = column(column(column(column(column(dst, w.Form), w.Lemma), w.CPOS), w.POS), w.Feats)
		if s.Columns != 6 {
			switch {
			case w.Head != Unknown:
				dst = column(stream.AppendNumber(append(dst, '\t'), w.Head), w.Label)
			case w.Spelling == AsUnderscore:
				dst = column(append(dst, "\t_"...), w.Label)
			case w.Spelling == AsMinusOne:
				dst = column(append(dst, "\t-1"...), w.Label)
			default:
				dst = append(dst, "\t0\t"+Frag...)
			}
			if s.Columns != 8 {
				dst = column(column(dst, w.Deps), w.Misc)
			}
		}
		dst = append(dst, '\n')
	}
	for _, e := range extras {
		dst = append(append(dst, e.Text...), '\n')
	}
	return append(dst, '\n')
}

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
