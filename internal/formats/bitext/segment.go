package bitext

import (
	"bytes"
	"encoding/xml"
	"slices"

	"treegraft/internal/formats/shape"
)

// formatting are the elements inside a segment that hold the original document's markup, and none of its text.
var formatting = []string{"bpt", "ept", "it", "ph", "ut"}

// breakTypes are the values of their type attribute for a line, page or column break.
var breakTypes = []string{"lb", "pb", "cb"}

// breakCode matches markup that parts two words, for tools that give no type: white space or its escapes,
// the tags of HTML and of office documents for a break, a tab or a block, and RTF's.
var breakCode = shape.Lazily(`(?i)^(\s|\\[nrt]|&nbsp;|\x{a0})+$` +
	`|</?(\w+:)?(br|cr|tab|line-break|p|div|li|td|th|tr|h[1-6])[\s/>]` +
	`|\\(line|par|tab|page)\b`)

// A segment collects the text of a <seg>.
type segment struct {
	text []byte
	// parted is set if a break has come since the last text.
	parted bool
	// hidden counts the open formatting elements, and code is what the outermost has held so far.
	hidden int
	code   []byte
}

// add takes the next piece of XML inside the segment.
func (s *segment) add(token xml.Token) {
	switch token := token.(type) {
	case xml.CharData:
		if s.hidden > 0 {
			s.code = append(s.code, token...)
		} else {
			s.addText(token)
		}
	case xml.StartElement:
		isFormatting := slices.Contains(formatting, token.Name.Local)
		isBreak := isFormatting && slices.Contains(breakTypes, attribute(token, "type")) || token.Name.Local == "br"
		s.parted = s.parted || isBreak && s.hidden == 0
		if isFormatting {
			s.hidden++
		}
	case xml.EndElement:
		if s.hidden == 0 || !slices.Contains(formatting, token.Name.Local) {
			return
		}
		s.hidden--
		if s.hidden == 0 {
			s.parted = s.parted || breakCode().Match(s.code)
			s.code = s.code[:0]
		}
	}
}

func (s *segment) addText(text []byte) {
	if len(text) == 0 {
		return
	}
	spaced := text[0] <= ' ' || bytes.HasSuffix(s.text, []byte(" ")) || bytes.HasSuffix(s.text, []byte("\n"))
	if s.parted && !spaced {
		s.text = append(s.text, ' ')
	}
	s.text, s.parted = append(s.text, text...), false
}

// String returns the text on one line.
func (s *segment) String() string { return lineBreaks.Replace(string(s.text)) }
