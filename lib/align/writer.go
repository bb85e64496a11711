package align

import (
	"fmt"
	"slices"

	"treegraft/lib/stream"
)

// AppendLinks appends links in Pharaoh format, without a line end.
func AppendLinks(dst []byte, links []Link) []byte {
	for i, l := range links {
		if i > 0 {
			dst = append(dst, ' ')
		}
		dst = appendLink(dst, l)
	}
	return dst
}

func appendLink(dst []byte, l Link) []byte {
	dst = stream.AppendNumber(dst, l.S)
	dst = append(dst, '-')
	return stream.AppendNumber(dst, l.T)
}

func appendWords(dst []byte, words []string) []byte {
	for i, w := range words {
		if i > 0 {
			dst = append(dst, ' ')
		}
		dst = stream.AppendWord(dst, w)
	}
	return dst
}

// AppendLine appends p as a pair line, with its words if it has them.
func (p *Pair) AppendLine(dst []byte) []byte { return p.appendLine(dst, AppendLinks) }

func (p *Pair) appendLine(dst []byte, appendLinks func([]byte, []Link) []byte) []byte {
	dst = appendLinks(dst, p.Forward)
	dst = append(dst, '\t')
	dst = appendLinks(dst, p.Reverse)
	if p.HasWords() {
		dst = append(dst, '\t')
		dst = appendWords(dst, p.Source)
		dst = append(dst, '\t')
		dst = appendWords(dst, p.Target)
	}
	return append(dst, '\n')
}

// AppendGiza appends an A3 record of p's words with the given links, which it sorts.
func (p *Pair) AppendGiza(dst []byte, links []Link) []byte {
	links = Sort(links)
	dst = fmt.Appendf(dst, "%s%d) source length %d target length %d alignment score : 1\n",
		a3Header, p.Number, len(p.Source), len(p.Target))
	for _, w := range p.Target {
		dst = append(stream.AppendWord(dst, w), ' ')
	}

	dst = append(dst, "\nNULL ({ "...)
	linked := make([]bool, len(p.Target))
	for _, l := range links {
		linked[l.T] = true
	}
	for t := range linked {
		if !linked[t] {
			dst = append(stream.AppendNumber(dst, int32(t+1)), ' ')
		}
	}
	dst = append(dst, "}) "...)

	for s, w := range p.Source {
		dst = append(stream.AppendWord(dst, w), " ({ "...)
		for len(links) > 0 && int(links[0].S) == s {
			dst = append(stream.AppendNumber(dst, links[0].T+1), ' ')
			links = links[1:]
		}
		dst = append(dst, "}) "...)
	}
	return append(dst, '\n')
}

// AppendBal appends both directions as giza2bal.pl does.
// It fails if a direction links one word twice, which bal cannot say.
func (p *Pair) AppendBal(dst []byte) ([]byte, error) {
	dst = append(dst, "1\n"...)
	dst, err := p.appendBalLine(dst, p.Target, p.Forward)
	if err != nil {
		return dst, err
	}
	reverse := slices.Clone(p.Reverse)
	Invert(reverse)
	return p.appendBalLine(dst, p.Source, reverse)
}

// appendBalLine appends one sentence, whose words are the links' T.
func (p *Pair) appendBalLine(dst []byte, words []string, links []Link) ([]byte, error) {
	numbers := make([]int32, len(words))
	for _, l := range links {
		if numbers[l.T] != 0 && numbers[l.T] != l.S+1 {
			return dst, p.Position.Errorf("pair %d: bal cannot hold the two links of %q; "+
				"give one-directional links, or use --to giza", p.Number, words[l.T])
		}
		numbers[l.T] = l.S + 1
	}
	dst = append(stream.AppendNumber(dst, int32(len(words))), ' ')
	dst = append(appendWords(dst, words), "  #"...)
	for _, s := range numbers {
		dst = stream.AppendNumber(append(dst, ' '), s)
	}
	return append(dst, '\n'), nil
}

// maxGridCells bounds a grid, whose size is otherwise the square of a number in the input.
const maxGridCells = 1_000_000

// CheckGrid refuses links whose grid would have over a million cells.
func (p *Pair) CheckGrid(links []Link) error {
	rows, cols := (&Pair{Forward: links}).extent()
	if rows*cols > maxGridCells {
		return p.Position.Errorf("pair %d: a grid of %d by %d words is over the limit of 1,000,000 cells; "+
			"use another --to, or --on-error skip", p.Number, rows, cols)
	}
	return nil
}

// AppendGrid appends links as atools displays them: a row for each source word, and a blank line.
// Links from a file should pass CheckGrid first.
func AppendGrid(dst []byte, links []Link) []byte {
	lastDigit := func(n int) byte { return byte('0' + n%10) }
	rows, cols := (&Pair{Forward: links}).extent()
	links = Sort(links)
	ruler := []byte{' '}
	for t := range cols {
		ruler = append(ruler, lastDigit(t))
	}
	ruler = append(ruler, '\n')

	dst = append(dst, ruler...)
	for s := range rows {
		dst = append(dst, lastDigit(s))
		for t := range cols {
			if len(links) > 0 && links[0] == (Link{int32(s), int32(t)}) {
				dst = append(dst, '*')
				links = links[1:]
			} else {
				dst = append(dst, '.')
			}
		}
		dst = append(dst, lastDigit(s), '\n')
	}
	dst = append(dst, ruler...)
	return append(dst, '\n')
}
