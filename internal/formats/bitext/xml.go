package bitext

import (
	"bytes"
	"encoding/xml"
	"io"
	"strconv"
	"unicode"
	"unicode/utf16"

	"treegraft/internal/formats/shape"
	"treegraft/lib/stream"
)

// maxUnitBytes bounds the memory of the XML decoder, which holds a whole text.
const maxUnitBytes = 4 << 20

// An xmlBytes joins a stream's lines up again for the XML decoder. It hands them over
// a byte at a time, so that the stream's position is that of the line being decoded.
//
// Crawled and pasted text has control characters, which XML forbids, raw or as references. They become spaces here.
type xmlBytes struct {
	in     *stream.Reader
	buffer []byte
	rest   []byte // the part of buffer that is still to come
	used   int    // bytes since the last unit
}

// newDecoder returns a decoder of the bytes that are still to come.
func (x *xmlBytes) newDecoder() *xml.Decoder {
	d := xml.NewDecoder(x)
	// Memories made from web pages have bare ampersands and HTML's entities.
	d.Strict, d.Entity = false, xml.HTMLEntity
	// Whatever the declaration says, package stream has already made the text UTF-8.
	d.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	return d
}

// fill makes sure that there is a byte to come, and that a reference or a tag's name at the start of rest is whole.
func (x *xmlBytes) fill() error {
	const lookAhead = 32
	for len(x.rest) == 0 || len(x.rest) < lookAhead && x.in.Unfinished() {
		line, err := x.in.Line()
		if err != nil {
			return err
		}
		x.buffer = append(append(x.buffer[:0], x.rest...), line...)
		if !x.in.Unfinished() {
			x.buffer = append(x.buffer, '\n')
		}
		x.rest = x.buffer
	}
	return nil
}

func (x *xmlBytes) ReadByte() (byte, error) {
	if err := x.fill(); err != nil {
		return 0, err
	}
	x.used++
	if x.used > maxUnitBytes {
		return 0, x.in.Position().Fatalf("no TMX unit ends within the limit of 4 MiB; check that this is the right file")
	}
	if bytes.HasPrefix(x.rest, []byte("&#")) {
		x.mendReference()
	}
	c := x.rest[0]
	x.rest = x.rest[1:]
	if c == '\n' {
		return c, nil
	}
	return max(c, ' '), nil
}

// Read makes x an io.Reader, which the decoder asks for but does not use.
func (x *xmlBytes) Read(p []byte) (n int, err error) {
	if len(p) == 0 {
		return 0, nil
	}
	if p[0], err = x.ReadByte(); err != nil {
		return 0, err
	}
	return 1, nil
}

var reference = shape.Lazily(`^&#(\d{1,7}|x[[:xdigit:]]{1,6});`)

// referenceAt returns the character that a reference at the start of text stands for, and its length, or 0.
func referenceAt(text []byte) (r rune, length int) {
	match := reference().FindSubmatch(text)
	if match == nil {
		return 0, 0
	}
	digits, isHex := bytes.CutPrefix(match[1], []byte("x"))
	base := 10
	if isHex {
		base = 16
	}
	code, _ := strconv.ParseInt(string(digits), base, 32) // the pattern allows only what fits
	return rune(code), len(match[0])
}

// mendReference replaces the reference that comes next, if XML forbids its character.
// Programs that think in UTF-16 write a character beyond U+FFFF as two such references.
func (x *xmlBytes) mendReference() {
	r, length := referenceAt(x.rest)
	second, secondLength := referenceAt(x.rest[length:])
	mended := " "
	switch pair := utf16.DecodeRune(r, second); {
	case length == 0:
		return
	case pair != unicode.ReplacementChar:
		mended, length = string(pair), length+secondLength
	case r >= ' ' && !utf16.IsSurrogate(r) && r != 0xFFFE && r != 0xFFFF:
		return
	}
	x.rest = x.rest[length-len(mended):]
	copy(x.rest, mended)
}

// skipTo reads up to the first tag that has one of the names, such as "tu" or "/body".
func (x *xmlBytes) skipTo(names ...string) error {
	for {
		if err := x.fill(); err != nil {
			return err
		}
		for _, name := range names {
			after, found := bytes.CutPrefix(x.rest, []byte("<"+name))
			if found && len(after) > 0 && (after[0] <= ' ' || after[0] == '>' || after[0] == '/') {
				return nil
			}
		}
		if _, err := x.ReadByte(); err != nil {
			return err
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
