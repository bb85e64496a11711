package tokenizer

import (
	"fmt"
	"strings"

	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// AppendText appends the syntactic words of a sentence as one line of tokenized text.
func AppendText(dst []byte, tokens []Token) []byte {
	for i := range tokens {
		if i > 0 {
			dst = append(dst, ' ')
		}
		if tokens[i].Words == nil {
			dst = stream.AppendWord(dst, tokens[i].Form)
		}
		for j, word := range tokens[i].Words {
			if j > 0 {
				dst = append(dst, ' ')
			}
			dst = stream.AppendWord(dst, word)
		}
	}
	return append(dst, '\n')
}

// CountWords returns the number of syntactic words in tokens.
func CountWords(tokens []Token) int {
	n := 0
	for i := range tokens {
		n += max(len(tokens[i].Words), 1)
	}
	return n
}

// unannotated is the columns from LEMMA to DEPS of a line that has only a form.
const unannotated = "\t_\t_\t_\t_\t_\t_\t_\t"

// AppendCoNLLU appends one sentence of text as CoNLL-U, from its "# text" comment on.
// No tokens give the one word "_", which is how every tool here spells an empty line.
func AppendCoNLLU(dst []byte, text string, tokens []Token) []byte {
	return AppendCoNLLUWithRanges(dst, text, tokens, nil)
}

// AppendCoNLLUWithRanges is AppendCoNLLU with UDPipe's TokenRange=START:END in the MISC of each token.
// It asks rangeOf for the numbers, token by token, unless that is nil.
func AppendCoNLLUWithRanges(dst []byte, text string, tokens []Token, rangeOf func(*Token) (start, end int)) []byte {
	dst = append(dst, "# text = "...)
	if len(tokens) == 0 {
		return append(dst, conll.None+"\n1\t"+conll.None+unannotated+"_\n\n"...)
	}
	for i := range tokens {
		if i > 0 && tokens[i].Start > tokens[i-1].End {
			dst = append(dst, ' ')
		}
		dst = append(dst, tokens[i].Form...)
	}
	dst = append(dst, '\n')
	id := 1
	for i := range tokens {
		token := &tokens[i]
		dst = stream.AppendNumber(dst, id)
		if token.Words != nil {
			dst = stream.AppendNumber(append(dst, '-'), id+len(token.Words)-1)
		}
		dst = appendColumns(dst, token.Form)
		misc := len(dst)
		dst = appendSpacing(dst, text, token)
		if rangeOf != nil {
			start, end := rangeOf(token)
			dst = stream.AppendNumber(append(dst, "TokenRange="...), start)
			dst = append(stream.AppendNumber(append(dst, ':'), end), '|')
		}
		if len(dst) == misc {
			dst = append(dst, "_\n"...)
		} else {
			dst[len(dst)-1] = '\n' // in place of the last "|"
		}
		for j, word := range token.Words {
			dst = stream.AppendNumber(dst, id+j)
			dst = append(appendColumns(dst, word), "_\n"...)
		}
		id += max(len(token.Words), 1)
	}
	return append(dst, '\n')
}

func appendColumns(dst []byte, form string) []byte {
	dst = append(dst, '\t')
	dst = append(dst, form...)
	return append(dst, unannotated...)
}

func trimSpace(text string) string { return strings.TrimFunc(text, IsSpace) }

// appendSpacing appends the items of MISC that record any white space around a token other than the usual:
// one space between tokens, and none at the ends of the text. Each item ends in "|".
func appendSpacing(dst []byte, text string, token *Token) []byte {
	before, rest := text[:token.Start], text[token.End:]
	if before != "" && (token.isFirst || strings.TrimRightFunc(before, IsSpace) == "") {
		dst = append(appendEscaped(append(dst, "SpacesBefore="...), before), '|')
	}
	following := strings.TrimLeftFunc(rest, IsSpace)
	if token.gapEnd > 0 {
		following = text[token.gapEnd:]
	}
	switch gap := rest[:len(rest)-len(following)]; {
	case gap == "" && following != "":
		return append(dst, "SpaceAfter=No|"...)
	case gap != "" && (gap != " " || following == ""):
		return append(appendEscaped(append(dst, "SpacesAfter="...), gap), '|')
	}
	return dst
}

// appendEscaped spells out white space as Universal Dependencies does.
func appendEscaped(dst []byte, spaces string) []byte {
	for _, r := range spaces {
		switch r {
		case ' ':
			dst = append(dst, `\s`...)
		case '\t':
			dst = append(dst, `\t`...)
		case '\r':
			dst = append(dst, `\r`...)
		case '\n':
			dst = append(dst, `\n`...)
		default:
			dst = fmt.Appendf(dst, `\u%04X`, r)
		}
	}
	return dst
}
