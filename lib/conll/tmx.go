package conll

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"treegraft/lib/stream"
)

// TMX is the XML in which translation memories are exchanged. Each unit is one pair:
//
//	<tu>
//	  <tuv xml:lang="en"><seg>Good morning.</seg></tuv>
//	  <tuv xml:lang="de"><seg>Guten Morgen.</seg></tuv>
//	</tu>
//
// A unit that lacks one of the two languages has an empty side.

// These bound the memory of the XML decoder, which holds a whole text and every open element.
const (
	maxUnitBytes = 4 << 20
	maxDepth     = 100
)

// formatting are the elements inside a segment that hold the original document's markup, and none of its text.
var formatting = []string{"bpt", "ept", "it", "ph", "ut"}

// A tmx reads the units of one file.
type tmx struct {
	owner   *BitextReader
	lines   *xmlLines
	decoder *xml.Decoder
	depth   int
	opened  bool // the <tmx> element has been seen

	declared  string    // the source language that the header names
	languages [2]string // of the source and the target, as far as they are known
	found     [2]bool   // whether each has occurred
	others    []string  // some languages that are neither
}

// A variant is one language's text in a unit.
type variant struct{ language, text string }

func newTMX(r *BitextReader) *tmx {
	t := &tmx{owner: r, lines: &xmlLines{in: r.in}, languages: r.Languages}
	t.decoder = xml.NewDecoder(t.lines)
	// Memories made from web pages have bare ampersands and HTML's entities.
	t.decoder.Strict, t.decoder.Entity = false, xml.HTMLEntity
	// Whatever the declaration says, package stream has already made the text UTF-8.
	t.decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	return t
}

// read is the file's pairFunc.
func (t *tmx) read() (sides [2]string, pos stream.Position, err error) {
	t.lines.used = 0
	err = t.findUnit()
	pos = t.lines.in.Position()
	if err == io.EOF {
		return sides, pos, t.finish()
	}
	if err != nil {
		return sides, pos, err
	}
	variants, err := t.readUnit()
	if err != nil {
		return sides, pos, err
	}
	sides, err = t.choose(variants, pos)
	return sides, pos, err
}

// token returns the next piece of XML. Every error is fatal, since the decoder cannot go on after one.
func (t *tmx) token() (xml.Token, error) {
	token, err := t.decoder.Token()
	pos := t.lines.in.Position()
	var placed *stream.Error
	var syntax *xml.SyntaxError
	switch {
	case err == io.EOF:
		return nil, err
	case errors.As(err, &placed):
		return nil, placed.Fatalf("%w", placed.Err)
	case errors.As(err, &syntax):
		return nil, pos.Fatalf("the TMX is cut short or ill-formed (%.100s); copy it again, or mend this line", syntax.Msg)
	case err != nil:
		return nil, pos.Fatalf("the TMX cannot be read (%w); save it again as XML 1.0", err)
	}
	switch token.(type) {
	case xml.StartElement:
		t.depth++
	case xml.EndElement:
		t.depth--
	}
	if t.depth > maxDepth {
		return nil, pos.Fatalf("the XML is nested over the limit of %d elements; check that this is TMX", maxDepth)
	}
	return token, nil
}

// findUnit reads up to the start of the next unit.
func (t *tmx) findUnit() error {
	for {
		token, err := t.token()
		if err != nil {
			return err
		}
		start, ok := token.(xml.StartElement)
		switch name := start.Name.Local; {
		case !ok:
		case name == "tmx":
			t.opened = true
		case !t.opened:
			return t.lines.in.Position().Fatalf("this seems to be XML that is not TMX, since it opens with <%.20s>; "+
				"take out the text, one sentence to a line", name)
		case name == "header":
			t.declared = attribute(start, "srclang")
		case name == "tu":
			return nil
		}
	}
}

// readUnit reads the rest of a unit.
func (t *tmx) readUnit() (variants []variant, err error) {
	language := ""
	for unit := t.depth; t.depth >= unit; {
		token, err := t.token()
		if err != nil {
			return nil, err
		}
		start, _ := token.(xml.StartElement)
		switch start.Name.Local {
		case "tu":
			return nil, t.lines.in.Position().Fatalf("a <tu> opens inside another; add the missing </tu>")
		case "tuv":
			language = attribute(start, "lang")
		case "seg":
			text, err := t.readSegment()
			if err != nil {
				return nil, err
			}
			variants = append(variants, variant{language, text})
		}
	}
	return variants, nil
}

var lineBreaks = strings.NewReplacer("\n", " ", "\r", " ", "\t", " ")

// readSegment reads the rest of a segment, and returns its text on one line.
func (t *tmx) readSegment() (string, error) {
	var text []byte
	hiddenFrom := 0 // the depth of the formatting element that we are in, if any
	for segment := t.depth; t.depth >= segment; {
		token, err := t.token()
		if err != nil {
			return "", err
		}
		if t.depth < hiddenFrom {
			hiddenFrom = 0
		}
		if hiddenFrom > 0 {
			continue
		}
		switch token := token.(type) {
		case xml.CharData:
			text = append(text, token...)
		case xml.StartElement:
			if slices.Contains(formatting, token.Name.Local) {
				hiddenFrom = t.depth
			}
		}
	}
	return lineBreaks.Replace(string(text)), nil
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// choose sorts a unit's variants into source and target. Of two in one language, the first counts.
func (t *tmx) choose(variants []variant, pos stream.Position) (sides [2]string, err error) {
	const mostNamed = 10 // languages in a message
	asked := t.owner.Languages != [2]string{}
	if !asked && t.languages[1] == "" {
		t.guessLanguages(variants)
	}
	for _, v := range slices.Backward(variants) {
		side := t.sideOf(v.language)
		switch {
		case v.language == "":
			return [2]string{}, pos.Errorf("a segment has no language; give its <tuv> an xml:lang")
		case side >= 0:
			sides[side], t.found[side] = v.text, true
		case !asked:
			return [2]string{}, pos.Fatalf("the TMX has %.20q as well as %.20q and %.20q; "+
				"choose two with --languages SOURCE,TARGET", v.language, t.languages[0], t.languages[1])
		case len(t.others) < mostNamed && !slices.Contains(t.others, v.language):
			t.others = append(t.others, v.language)
		}
	}
	return sides, nil
}

// sideOf returns 0 for the source language, 1 for the target and -1 for any other.
// An exact match comes first, so that "pt" can be paired with "pt-BR".
func (t *tmx) sideOf(tag string) int {
	exact := slices.IndexFunc(t.languages[:], func(wanted string) bool { return plainTag(wanted) == plainTag(tag) })
	if exact >= 0 {
		return exact
	}
	return slices.IndexFunc(t.languages[:], func(wanted string) bool { return sameLanguage(tag, wanted) })
}

// guessLanguages takes as the source the language that the header declares, or else the first.
// The target is the next one.
func (t *tmx) guessLanguages(variants []variant) {
	if t.languages[0] == "" && len(variants) > 0 {
		declared := slices.IndexFunc(variants, func(v variant) bool { return sameLanguage(v.language, t.declared) })
		t.languages[0] = variants[max(declared, 0)].language
		if declared < 0 && len(variants) == 1 && t.declared != "" && t.declared != "*all*" {
			t.languages[0] = t.declared // this unit has only its translation
		}
	}
	for _, v := range variants {
		if v.language != "" && plainTag(v.language) != plainTag(t.languages[0]) {
			t.languages[1] = v.language
			t.owner.chose(fmt.Sprintf("the source is %.20s and the target %.20s", t.languages[0], t.languages[1]))
			return
		}
	}
}

// finish returns io.EOF, unless the file has turned out to lack one of the languages.
func (t *tmx) finish() error {
	file := stream.Position{File: t.lines.in.Position().File}
	missing := slices.Index(t.found[:], false)
	hadUnits := t.found != [2]bool{} || len(t.others) > 0
	switch {
	case !t.opened:
		return file.Fatalf("this seems to be XML that is not TMX, or is cut short; copy it again")
	case missing < 0 || !hadUnits:
		return io.EOF
	case len(t.others) == 0:
		return file.Fatalf("the TMX has only one language; give a file with translations")
	}
	return file.Fatalf("the TMX has no %q, but it has %.20q; correct --languages", t.languages[missing], t.others)
}

// xmlLines joins a stream's lines up again for the XML decoder. It hands them over
// a byte at a time, so that the stream's position is that of the line being decoded.
type xmlLines struct {
	in   *stream.Reader
	rest []byte // of the current line
	open bool   // the line's end is still to come
	used int    // bytes since the last unit
}

func (x *xmlLines) ReadByte() (byte, error) {
	if !x.open {
		line, err := x.in.Line()
		if err != nil {
			return 0, err
		}
		x.rest, x.open = line, true
	}
	x.used++
	if x.used > maxUnitBytes {
		return 0, x.in.Position().Fatalf("no TMX unit ends within the limit of 4 MiB; check that this is the right file")
	}
	if len(x.rest) == 0 {
		x.open = false
		return '\n', nil
	}
	c := x.rest[0]
	x.rest = x.rest[1:]
	return max(c, ' '), nil // crawled text has control characters, which XML forbids
}

func (x *xmlLines) Read(p []byte) (n int, err error) {
	if len(p) == 0 {
		return 0, nil
	}
	if p[0], err = x.ReadByte(); err != nil {
		return 0, err
	}
	return 1, nil
}
