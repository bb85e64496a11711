package bitext

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"treegraft/lib/stream"
)

// TMX (version 1.4b) is the XML in which translation memories are exchanged. Each unit is one pair:
//
//	<tu>
//	  <tuv xml:lang="en"><seg>Good morning.</seg></tuv>
//	  <tuv xml:lang="de"><seg>Guten Morgen.</seg></tuv>
//	</tu>
//
// A unit that lacks one of the two languages has an empty side. A fault inside a unit spoils only that unit:
// the reader then looks for the next <tu> among the raw bytes, and starts a new decoder there.

// maxDepth is far more than TMX needs.
const maxDepth = 100

// A tmx reads the units of one file.
type tmx struct {
	bytes   *xmlBytes
	decoder *xml.Decoder
	depth   int
	opened  bool // the <tmx> element has been seen
	closed  bool // and its end

	declared string            // the source language that the header names
	next     *xml.StartElement // a unit that has opened before the last one ended
	sides    sideChooser
}

// A unit is the variants of one <tu>, and the source language that it declares or inherits.
type unit struct {
	variants []variant
	declared string
}

// A variant is one language's text in a unit.
type variant struct {
	language, text string
	hasSegment     bool
}

func newTMX(r *Reader) *tmx {
	t := &tmx{bytes: &xmlBytes{in: r.in}, sides: sideChooser{reader: r, languages: r.Languages}}
	t.decoder = t.bytes.newDecoder()
	return t
}

func (t *tmx) position() stream.Position { return t.bytes.in.Position() }

// read is the file's pairFunc.
func (t *tmx) read() (sides [2]string, pos stream.Position, err error) {
	t.bytes.used = 0
	start, err := t.findUnit()
	pos = t.position()
	if err == io.EOF {
		return sides, pos, t.finish()
	}
	var placed *stream.Error
	if errors.As(err, &placed) {
		return sides, pos, placed.Fatalf("%w", placed.Err) // outside a unit, there is no one pair to lose
	}
	u, err := t.readUnit(start)
	switch {
	case err == io.EOF:
		return sides, pos, t.cutShort()
	case stream.Skippable(err) && t.next == nil:
		return sides, pos, t.recoverFrom(err)
	case err != nil:
		return sides, pos, err
	}
	sides, err = t.sides.choose(u, pos)
	return sides, pos, err
}

// token returns the next piece of XML. Its end tags are not checked against its start tags, since a new decoder
// does not know which are open.
func (t *tmx) token() (xml.Token, error) {
	token, err := t.decoder.RawToken()
	if err != nil {
		return nil, t.explain(err)
	}
	switch token.(type) {
	case xml.StartElement:
		t.depth++
	case xml.EndElement:
		t.depth--
	}
	if t.depth > maxDepth {
		return nil, t.position().Fatalf("the XML is nested over the limit of %d elements; check that this is TMX", maxDepth)
	}
	return token, nil
}

// explain gives the decoder's error a place and a remedy.
func (t *tmx) explain(err error) error {
	var placed *stream.Error
	var syntax *xml.SyntaxError
	switch {
	case err == io.EOF:
		return err
	case errors.As(err, &placed):
		return placed.Fatalf("%w", placed.Err)
	case !errors.As(err, &syntax):
		return t.position().Fatalf("the TMX cannot be read (%w); save it again as XML 1.0", err)
	case strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		return t.cutShort()
	case syntax.Msg == "invalid UTF-8":
		return t.position().Errorf("the line is not UTF-8; name its code page with --encoding (latin1, say)")
	}
	return t.position().Errorf("the TMX is cut short or ill-formed (%.100s); copy it again, or mend this line", syntax.Msg)
}

func (t *tmx) cutShort() error {
	return t.position().Fatalf("the TMX is cut short, since it ends before </tmx>; copy it again")
}

// recoverFrom moves on to the next unit after a fault in this one, which it returns.
func (t *tmx) recoverFrom(fault error) error {
	if err := t.bytes.skipTo("tu", "/body", "/tmx"); err == io.EOF {
		return t.cutShort()
	} else if err != nil {
		return t.explain(err)
	}
	t.decoder = t.bytes.newDecoder()
	return fault
}

// findUnit reads up to the start of the next unit.
func (t *tmx) findUnit() (start xml.StartElement, err error) {
	t.depth = 0
	if t.next != nil {
		start, t.next = *t.next, nil
		return start, nil
	}
	for {
		token, err := t.token()
		if err != nil {
			return start, err
		}
		if end, isEnd := token.(xml.EndElement); isEnd && end.Name.Local == "tmx" {
			t.closed = true
		}
		start, isStart := token.(xml.StartElement)
		switch name := start.Name.Local; {
		case !isStart:
		case name == "tmx":
			t.opened, t.closed = true, false
		case !t.opened:
			return start, t.position().Fatalf("this seems to be XML that is not TMX, since it opens with <%.20s>; "+
				"take out the text, one sentence to a line, or give a Bible as --source or --target", name)
		case name == "header":
			t.declared = attribute(start, "srclang")
		case name == "tu":
			return start, nil
		case name == "tuv":
			return start, t.position().Fatalf("a <tuv> stands outside any unit; add the missing <tu>")
		}
	}
}

// readUnit reads the rest of a unit.
func (t *tmx) readUnit(start xml.StartElement) (u unit, err error) {
	u.declared = cmp.Or(attribute(start, "srclang"), t.declared)
	for {
		token, err := t.token()
		if err != nil {
			return u, err
		}
		if end, isEnd := token.(xml.EndElement); isEnd && end.Name.Local == "tu" {
			return u, nil
		}
		switch start, _ := token.(xml.StartElement); start.Name.Local {
		case "tu":
			t.next = &start
			return u, t.position().Errorf("a <tu> opens inside another; add the missing </tu>")
		case "tuv":
			u.variants = append(u.variants, variant{language: attribute(start, "lang")})
		case "seg":
			if len(u.variants) == 0 {
				u.variants = append(u.variants, variant{})
			}
			if err := t.readSegment(&u.variants[len(u.variants)-1]); err != nil {
				return u, err
			}
		}
	}
}

// readSegment reads the rest of a segment. A variant should have only one; of more, the first counts.
func (t *tmx) readSegment(v *variant) error {
	var s segment
	for {
		token, err := t.token()
		if err != nil {
			return err
		}
		end, _ := token.(xml.EndElement)
		switch end.Name.Local {
		case "tu":
			return t.position().Errorf("a <seg> is not closed; add the missing </seg>")
		case "seg", "tuv":
			if !v.hasSegment {
				v.text, v.hasSegment = s.String(), true
			}
			return nil
		}
		s.add(token)
	}
}

// finish returns io.EOF, unless the file has turned out to be incomplete, or to lack one of the languages.
func (t *tmx) finish() error {
	file := stream.Position{File: t.position().File}
	switch {
	case !t.opened:
		return file.Fatalf("this seems to be XML that is not TMX, or is cut short; copy it again")
	case !t.closed:
		return t.cutShort()
	}
	return cmp.Or(t.sides.checkFound(file), io.EOF)
}
