package stream

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\xef\xbb\xbf"

// Encoding says how input bytes become text. The zero value is UTF-8.
// A byte-order mark at the start of a file overrides it.
type Encoding struct {
	charset encoding.Encoding
	bytes   bool
}

// UnmarshalText accepts an IANA or WHATWG name, or "bytes" to pass anything through.
func (e *Encoding) UnmarshalText(text []byte) error {
	name := strings.ToLower(string(text))
	*e = Encoding{bytes: name == "bytes"}
	if e.bytes || name == "utf-8" || name == "utf8" {
		return nil
	}
	// The indexes know "latin1" but not "latin-1". They give nil for a name that they lack or cannot convert.
	for _, spelling := range []string{name, strings.ReplaceAll(name, "-", "")} {
		e.charset, _ = ianaindex.IANA.Encoding(spelling)
		if e.charset == nil {
			e.charset, _ = htmlindex.Get(spelling)
		}
		if e.charset != nil {
			return nil
		}
	}
	return fmt.Errorf("unknown encoding %q; try a name such as latin1, windows-1251, utf-16le or bytes", text)
}

// decode returns r as UTF-8. The marks of UTF-32 come first, since one of them starts like one of UTF-16.
func (e Encoding) decode(r *bufio.Reader) io.Reader {
	charset := e.charset
	switch {
	case e.bytes, startsWith(r, byteOrderMark):
		return r
	case startsWith(r, "\xff\xfe\x00\x00"), startsWith(r, "\x00\x00\xfe\xff"):
		charset = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case startsWith(r, "\xff\xfe"), startsWith(r, "\xfe\xff"):
		charset = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case charset == nil:
		return r
	}
	return charset.NewDecoder().Reader(r)
}
