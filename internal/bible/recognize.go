package bible

import (
	"bytes"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"

	"treegraft/internal/formats/bundle"
	"treegraft/lib/stream"
)

// What Recognize returns.
const (
	USFM = "USFM"
	USX  = "USX"
	CES  = "CES XML"
	Zip  = "zip"
)

// headSize is how much of a file's start is enough for Recognize.
const headSize = 4 << 10

var (
	// usfmLine matches the marker that opens a book, or one with the number of a chapter or a verse.
	usfmLine = lazily(`(?i)(^|[\r\n])[ \t]*(\\p )?\\(id\s+\w{3}\b|usfm\s+\d|[cv][ \t]+\d)`)
	// xmlRoot matches up to the name of the first element, past any declaration, comments and document type.
	xmlRoot = lazily(`^(?s:\s|<\?.*?\?>|<!--.*?-->|<![^>]*>|\]\s*>)*<(\w+)`)
)

func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// Recognize names the format of a Bible from the start of a file, or returns "". A zip may hold anything,
// and one verse to a line cannot be told from its start.
func Recognize(head []byte) string {
	if bundle.IsZip(head) {
		return Zip
	}
	head = bytes.TrimPrefix(head[:min(len(head), headSize)], []byte("\ufeff"))
	if root := xmlRoot().FindSubmatch(head); root != nil {
		return map[string]string{"usx": USX, "cesdoc": CES}[strings.ToLower(string(root[1]))]
	}
	if bytes.ContainsRune(head, '\\') && usfmLine().Match(head) {
		return USFM
	}
	return ""
}

// Is reports whether the file, folder or zip at path is a Bible. It does not open a pipe, and says no for one.
func Is(path string) bool {
	info, err := os.Stat(path)
	if path == "-" || err != nil || !info.IsDir() && !info.Mode().IsRegular() {
		return false
	}
	b, err := bundle.Open(path, stream.Encoding{})
	if err != nil {
		return false
	}
	defer b.Close()
	return In(b)
}

// In reports whether a bundle holds a Bible.
func In(b *bundle.Bundle) bool {
	return HasMarkup(b) || len(b.Files) == 1 && hasVerseLines(b.Files[0])
}

// HasMarkup reports whether a bundle holds USFM, USX or CES XML, or a file that is named as one.
func HasMarkup(b *bundle.Bundle) bool {
	return slices.ContainsFunc(b.Files, func(f *bundle.File) bool {
		head, _ := f.Head(headSize) // what cannot be read is no evidence
		return namedAsBook(f.Name) || Recognize([]byte(head)) != ""
	})
}
