package stream

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\xef\xbb\xbf"

// Encoding says how input bytes become text. The zero value is UTF-8, or what an XML file declares.
// A file overrides it by starting with a byte-order mark, or by being plainly UTF-8.
type Encoding struct {
	charset encoding.Encoding
	bytes   bool
	name    string
}

// String is the name that the encoding was given by, in lower case, or "" for the zero value.
func (e Encoding) String() string { return e.name }

// UnmarshalText accepts an IANA or WHATWG name, or "bytes" to pass anything through.
func (e *Encoding) UnmarshalText(text []byte) error {
	name := strings.ToLower(string(text))
	*e = Encoding{bytes: name == "bytes", name: name}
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
	case charset == nil && startsWith(r, "<?xml "):
		if declared := declaredCharset(r); declared != nil {
			return &unlessUTF8{r: r, charset: declared}
		}
		return r
	case charset == nil:
		return r
	case extendsASCII(charset):
		return &unlessUTF8{r: r, charset: charset}
	}
	return charset.NewDecoder().Reader(r)
}

// declaredCharset returns the code page that the XML declaration at the start of r names, or nil.
func declaredCharset(r *bufio.Reader) encoding.Encoding {
	const longestDeclaration = 100
	var declaration []byte
	for n := 1; n <= longestDeclaration && !bytes.ContainsAny(declaration, ">\n"); n++ {
		declaration, _ = r.Peek(n) // at the end of the input it stays as it is
	}
	_, afterKey, _ := bytes.Cut(declaration, []byte("encoding"))
	words := bytes.FieldsFunc(afterKey, func(c rune) bool { return strings.ContainsRune(` ="'`, c) })
	var e Encoding
	if len(words) == 0 || e.UnmarshalText(words[0]) != nil || e.charset == nil {
		return nil
	}
	if !extendsASCII(e.charset) { // a declaration of UTF-16 that reads as ASCII is out of date
		return nil
	}
	return e.charset
}

// extendsASCII reports whether ASCII text means the same in charset.
// The probe has the sequences with which ISO-2022 and HZ shift to other characters.
func extendsASCII(charset encoding.Encoding) bool {
	const probe = "Az09 \t\n\\\x1b$B0!\x1b(B~{0!~}"
	decoded, err := charset.NewDecoder().String(probe)
	return err == nil && decoded == probe
}

// An unlessUTF8 converts a file from a code page, unless it is UTF-8 already.
//
// A code page is named for all of a tool's inputs, but often only one is in it, and converting the others would
// garble them in silence. Text in a code page is practically never valid UTF-8 for long. So ASCII is passed
// through, and the stretch that starts at the first other byte decides for the rest of the file.
type unlessUTF8 struct {
	r       *bufio.Reader
	charset encoding.Encoding
	rest    io.Reader // once that is decided
}

func (u *unlessUTF8) Read(p []byte) (int, error) {
	if u.rest != nil {
		return u.rest.Read(p)
	}
	if _, err := u.r.Peek(1); err != nil {
		return 0, err
	}
	arrived, _ := u.r.Peek(min(u.r.Buffered(), len(p)))
	switch ascii := slices.IndexFunc(arrived, func(c byte) bool { return c >= utf8.RuneSelf }); {
	case ascii < 0:
		return u.r.Read(p[:len(arrived)])
	case ascii > 0:
		return u.r.Read(p[:ascii])
	case goesOnAsUTF8(u.r):
		u.rest = u.r
	default:
		u.rest = u.charset.NewDecoder().Reader(u.r)
	}
	return u.rest.Read(p)
}

// goesOnAsUTF8 looks ahead. It stops at the first fault, so text in a code page does not keep a coprocess waiting.
func goesOnAsUTF8(r *bufio.Reader) bool {
	const stretch = 16 << 10
	for checked, seen := 0, 1; seen <= stretch; seen++ {
		ahead, err := r.Peek(seen)
		if err != nil {
			return checked == len(ahead)
		}
		if character := ahead[checked:]; utf8.FullRune(character) {
			if !utf8.Valid(character) {
				return false
			}
			checked = seen
		}
	}
	return true
}
