package serve

import (
	"strings"

	"treegraft/lib/conll"
)

func appendCoNLLU(dst []byte, s *conll.Sentence) []byte { return s.Append(dst) }

// appendHorizontal appends the words on one line.
func appendHorizontal(dst []byte, s *conll.Sentence) []byte {
	for i := range s.Words {
		if i > 0 {
			dst = append(dst, ' ')
		}
		dst = append(dst, strings.ReplaceAll(s.Words[i].Form, " ", noBreakSpace)...)
	}
	return append(dst, '\n')
}

// appendVertical appends a line for each word, and a blank one.
func appendVertical(dst []byte, s *conll.Sentence) []byte {
	for i := range s.Words {
		dst = append(append(dst, s.Words[i].Form...), '\n')
	}
	return append(dst, '\n')
}
