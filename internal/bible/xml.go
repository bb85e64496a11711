package bible

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"treegraft/lib/stream"
)

// USX is USFM as XML. A verse's marker is an empty element, so a verse can run over paragraphs:
//
//	<chapter number="1"/><para style="p"><verse number="1"/>Some words<note>A note.</note>.</para>
//
// In the CES XML of the christos-c collection, each verse is an element:
//
//	<seg id="b.MAT.1.1" type="verse">Some words.</seg>
//
// Package xml reads no document type and fetches nothing. An entity that a file declares for itself is an error.

// maxDepth bounds the nesting of elements, and so the decoder's memory.
const maxDepth = 100

// An xmlBible reads one file of either format.
type xmlBible struct {
	*builder
	file    string
	decoder *xml.Decoder

	depth      int
	asideDepth int // of the element that is being left out, or 0
	inHeading  bool
}

// readXML is the reader for USX and CES.
func readXML(into *builder, file, text string) error {
	x := xmlBible{builder: into, file: file, decoder: xml.NewDecoder(strings.NewReader(text))}
	x.decoder.Entity = xml.HTMLEntity
	// Whatever the declaration says, the text is UTF-8 by now.
	x.decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	for {
		token, err := x.decoder.Token()
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return x.explain(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = x.enter(token)
		case xml.EndElement:
			x.leave(token.Name.Local)
		case xml.CharData:
			if x.asideDepth == 0 && !x.inHeading {
				x.addText(string(token))
			}
		}
		if err != nil {
			return err
		}
	}
}

func (x *xmlBible) position() stream.Position {
	line, _ := x.decoder.InputPos()
	return stream.Position{File: x.file, Line: line}
}

func (x *xmlBible) explain(err error) error {
	cause := err.Error()
	var syntax *xml.SyntaxError
	if errors.As(err, &syntax) {
		cause = syntax.Msg
	}
	return x.position().Fatalf("the XML is cut short or ill-formed (%.100s); copy it again, or mend this line", cause)
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

func (x *xmlBible) enter(e xml.StartElement) error {
	x.depth++
	if x.depth > maxDepth {
		return x.position().Fatalf("the XML is nested over the limit of %d elements; check that this is a Bible", maxDepth)
	}
	if x.asideDepth > 0 {
		return nil
	}
	role := roleOf(strings.ToLower(attribute(e, "style")))
	isEnd := attribute(e, "eid") != "" && attribute(e, "number") == ""
	switch e.Name.Local {
	case "book":
		return x.startBook(attribute(e, "code"), x.position())
	case "chapter":
		if !isEnd {
			return x.startChapter(attribute(e, "number"), x.position())
		}
		x.endVerse()
	case "verse":
		if !isEnd {
			x.inHeading = false
			return x.startVerse(attribute(e, "number"), x.position())
		}
		x.endVerse()
	case "seg":
		return x.startSegment(attribute(e, "id"))
	case "para":
		x.inHeading = role != paragraph
		x.addText("\n")
	case "cell", "optbreak":
		x.addText("\n")
	case "note", "figure", "sidebar":
		x.asideDepth = x.depth
	case "char":
		if role == aside || role == notePart {
			x.asideDepth = x.depth
		}
	}
	return nil
}

func (x *xmlBible) leave(name string) {
	switch {
	case x.asideDepth == x.depth:
		x.asideDepth = 0
	case x.asideDepth > 0:
	case name == "para":
		x.inHeading = false
	case name == "seg":
		x.endVerse()
	}
	x.depth--
}

// cesBooks are the IDs that the christos-c collection spells in its own way.
var cesBooks = map[string]string{
	"SON": "SNG", "SOL": "SNG", "EZE": "EZK", "JOE": "JOL", "NAH": "NAM", "MAR": "MRK", "JOH": "JHN", "PHI": "PHP",
	"JAM": "JAS", "1JO": "1JN", "2JO": "2JN", "3JO": "3JN",
}

// startSegment opens the verse of CES with an ID such as "b.MAT.1.1".
func (x *xmlBible) startSegment(id string) error {
	at := x.position()
	parts := strings.Split(id, ".")
	if len(parts) != 4 {
		return x.fault(at, "%.30q is not a verse's ID, such as b.MAT.1.1", id)
	}
	book, chapter, verse := strings.ToUpper(parts[1]), parts[2], parts[3]
	if usual, differs := cesBooks[book]; differs {
		book = usual
	}
	if err := x.startBook(book, at); err != nil {
		return err
	}
	if err := x.startChapter(chapter, at); err != nil {
		return err
	}
	return x.startVerse(verse, at)
}
