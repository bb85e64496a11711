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
		dst = appendWords(append(appendWords(append(dst, '\t'), p.Source), '\t'), p.Target)
	}
	return append(dst, '\n')
}

// AppendGiza appends an A3 record of p's words with the given links, which it sorts.
func (p *Pair) AppendGiza(dst []byte, links []Link) []byte {
	links = Sort(links)
	dst = fmt.Appendf(dst, "%s%d) source length %d target length %d alignment score : 1\n", a3Header, p.Number, len(p.Source), len(p.Target))
	linked := make([]bool, len(p.Target))
	for _, l := range links {
		linked[l.T] = true
	}
	for _, w := range p.Target {
		dst = append(stream.AppendWord(dst, w), ' ')
	}
	dst = append(dst, "\nNULL ({ "...)
	for t := range linked {
		if !linked[t] {
			dst = append(stream.AppendNumber(dst, int32(t+1)), ' ')
		}
	}
	dst = append(dst, "}) "...)
	for s, w := range p.Source {
		dst = append(stream.AppendWord(dst, w), " ({ "...)
		for ; len(links) > 0 && int(links[0].S) == s; links = links[1:] {
			dst = append(stream.AppendNumber(dst, links[0].T+1), ' ')
		}
		dst = append(dst, "}) "...)
	}
	return append(dst, '\n')
}

// AppendBal appends both directions as giza2bal.pl does. It fails if a direction links one word twice, which bal cannot say.
func (p *Pair) AppendBal(dst []byte) ([]byte, error) {
	dst = append(dst, "1\n"...)
	reverse := slices.Clone(p.Reverse)
	Invert(reverse)
	for _, side := range [2]struct {
		words []string
		links []Link
	}{{p.Target, p.Forward}, {p.Source, reverse}} {
		to := make([]int32, len(side.words))
		for _, l := range side.links {
			if to[l.T] != 0 && to[l.T] != l.S+1 {
				return dst, p.Position.Errorf("pair %d: bal cannot hold the two links of %q; give one-directional links, or use --to giza", p.Number, side.words[l.T])
			}
			to[l.T] = l.S + 1
		}
		dst = append(appendWords(append(stream.AppendNumber(dst, int32(len(to))), ' '), side.words), "  #"...)
		for _, s := range to {
			dst = stream.AppendNumber(append(dst, ' '), s)
		}
		dst = append(dst, '\n')
	}
	return dst, nil
}

// AppendGrid appends links as atools displays them: a row for each source word, and a blank line.
func AppendGrid(dst []byte, links []Link) []byte {
	n, m, _ := (&Pair{Forward: links}).extent()
	links = Sort(links)
	ruler := []byte{' '}
	for t := range m {
		ruler = append(ruler, byte('0'+t%10))
	}
	dst = append(append(dst, ruler...), '\n')
	for s := range n {
		dst = append(dst, byte('0'+s%10))
		for t := range m {
			if len(links) > 0 && links[0] == (Link{int32(s), int32(t)}) {
				dst, links = append(dst, '*'), links[1:]
			} else {
				dst = append(dst, '.')
			}
		}
		dst = append(dst, byte('0'+s%10), '\n')
	}
	return append(append(dst, ruler...), "\n\n"...)
}
