package bible

import (
	"slices"
	"strings"
	"unicode"

	"treegraft/lib/stream"
)

// USFM is text with markers that start with a backslash:
//
//	\c 1
//	\s A heading
//	\p
//	\v 1 Some \nd words\nd*\f + \ft A note.\f* of \w scripture|lemma="x"\w*.
//
// A paragraph runs to the next paragraph's marker, and a verse to the next verse's, whatever the lines are.
// Spans and notes end at their own marker with a star. A milestone, such as \qt-s |who="Pilate"\*, holds no text.

// A usfm reads one file.
type usfm struct {
	*builder
	rest string          // what is still to be read
	at   stream.Position // of the start of rest

	inHeading bool
	warned    map[string]bool // the unknown markers so far
	// attributes has, for each open span with attributes, the length that rest will have where they start.
	attributes []int
}

// A marker is a backslash with its name.
type marker struct {
	name   string // in lower case, and without the + of a nested span; empty for the \* that ends a milestone
	closes bool
	size   int // in bytes
}

// markerAt reads the marker that text starts with.
func markerAt(text string) marker {
	start := len(`\`)
	if strings.HasPrefix(text[start:], "+") {
		start++
	}
	end := start
	for end < len(text) && isNameByte(text[end]) {
		end++
	}
	m := marker{name: strings.ToLower(text[start:end]), size: end}
	if strings.HasPrefix(text[end:], "*") {
		m.closes, m.size = true, end+1
	}
	// "\v1" is a common slip for "\v 1".
	if len(m.name) > 1 && (m.name[0] == 'v' || m.name[0] == 'c') && m.name[1] >= '0' && m.name[1] <= '9' {
		return marker{name: m.name[:1], size: start + 1}
	}
	return m
}

func isNameByte(c byte) bool {
	return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' || c == '-' || c == '_'
}

// nextMarker returns the first marker in text, and where it starts. That is len(text) if there is none.
func nextMarker(text string) (m marker, start int) {
	start = strings.IndexByte(text, '\\')
	if start < 0 {
		return m, len(text)
	}
	return markerAt(text[start:]), start
}

// breaks reports whether m starts something that no note or span can hold.
func (m marker) breaks() bool {
	role := roleOf(m.name)
	return m.name == "v" || m.name == "c" || m.name == "id" || role == paragraph || role == heading
}

// readUSFM is the reader for USFM.
func readUSFM(into *builder, file, text string) error {
	u := usfm{builder: into, rest: text, at: stream.Position{File: file, Line: 1}, warned: map[string]bool{}}
	for {
		m, start := nextMarker(u.rest)
		u.readText(start)
		if u.rest == "" {
			return nil
		}
		u.take(m.size)
		if err := u.obey(m, u.at); err != nil {
			return err
		}
	}
}

// take moves on by n bytes, and returns them.
func (u *usfm) take(n int) string {
	taken := u.rest[:n]
	u.rest = u.rest[n:]
	u.at.Line += strings.Count(taken, "\n")
	return taken
}

const whiteSpace = " \t\n"

func (u *usfm) skipSpace() { u.take(len(u.rest) - len(strings.TrimLeft(u.rest, whiteSpace))) }

// word reads the number or the ID that follows a marker.
func (u *usfm) word() string {
	u.take(len(u.rest) - len(strings.TrimLeftFunc(u.rest, unicode.IsSpace)))
	end := strings.IndexFunc(u.rest, func(r rune) bool { return unicode.IsSpace(r) || r == '\\' })
	if end < 0 {
		end = len(u.rest)
	}
	return u.take(end)
}

// spaces are USFM's ways to write a space that does not break, and a place where a line may.
var spaces = strings.NewReplacer("~", "\u00a0", "//", "\n")

// readText reads the n bytes before the next marker, and gives the verse those that are no attributes.
func (u *usfm) readText(n int) {
	before := len(u.rest)
	text := u.take(n)
	for last := len(u.attributes) - 1; last >= 0 && u.attributes[last] > len(u.rest); last-- {
		text = text[:min(max(before-u.attributes[last], 0), len(text))]
		u.attributes = u.attributes[:last]
	}
	if !u.inHeading {
		u.addText(spaces.Replace(text))
	}
}

// obey acts on a marker that has just been read.
func (u *usfm) obey(m marker, at stream.Position) error {
	role := roleOf(m.name)
	switch {
	case m.closes && role == aside:
		return u.fault(at, `\%s* ends something that has not started`, m.name)
	case m.closes:
		return nil // a span may have started in an earlier paragraph
	case m.name == "":
		return u.fault(at, "a backslash starts no marker")
	case m.name == "id":
		return u.startBook(u.word(), at)
	case m.name == "c":
		u.inHeading = false
		return u.startChapter(u.word(), at)
	case m.name == "v":
		u.inHeading = false
		return u.startVerse(u.word(), at)
	case m.name == "esb":
		return u.skipSidebar(at)
	case u.skipMilestone():
		return nil
	case strings.HasSuffix(m.name, "-s"), strings.HasSuffix(m.name, "-e"):
		return u.skipOpenMilestone(m, at)
	}
	if role == unknown {
		role = u.guessRole(m, at)
	}
	switch role {
	case paragraph, heading:
		u.inHeading = role == heading
		u.addText("\n")
		return nil
	case span:
		return u.startSpan(m, at)
	}
	end, closed := u.findEnd(m)
	if closed {
		u.take(end)
		return nil
	}
	if role == notePart && (u.inHeading || !u.open) {
		return nil
	}
	return u.fault(at, `\%s is not closed by \%[1]s*`, m.name)
}

// findEnd returns the length of the text up to and with the marker that closes m, if one comes in this paragraph.
func (u *usfm) findEnd(m marker) (end int, closed bool) {
	ahead := u.rest[:min(len(u.rest), maxVerseBytes)]
	const mostMarkers = 500 // inside one note or span, so that unclosed ones cannot make reading slow
	for range mostMarkers {
		next, start := nextMarker(ahead[end:])
		end += start + next.size
		if next.name == m.name && next.closes {
			return end, true
		}
		if next.size == 0 || next.breaks() || next.name == m.name {
			break
		}
	}
	return 0, false
}

// skipMilestone passes over the attributes and the \* of a milestone, and reports whether they come next.
func (u *usfm) skipMilestone() bool {
	next, start := nextMarker(u.rest)
	between := strings.TrimLeft(u.rest[:start], whiteSpace)
	if next.name != "" || !next.closes || between != "" && between[0] != '|' {
		return false
	}
	u.take(start + next.size)
	return true
}

// skipOpenMilestone deals with a milestone that lacks its \*. Early aligned Bibles end one with the line instead.
func (u *usfm) skipOpenMilestone(m marker, at stream.Position) error {
	_, start := nextMarker(u.rest)
	line, _, endsLine := strings.Cut(u.rest[:start], "\n")
	if !endsLine || !strings.HasSuffix(strings.TrimSpace(line), `"`) {
		return u.fault(at, `\%s is not closed by \*`, m.name)
	}
	u.take(len(line))
	return nil
}

// skipSidebar passes over a study Bible's article, which has paragraphs of its own.
func (u *usfm) skipSidebar(at stream.Position) error {
	for {
		next, start := nextMarker(u.rest)
		if next.size == 0 || slices.Contains([]string{"esb", "v", "c", "id"}, next.name) {
			return at.Fatalf(`\esb is not closed by \esbe; mend it`)
		}
		u.take(start + next.size)
		if next.name == "esbe" {
			u.addText("\n")
			return nil
		}
	}
}

// guessRole takes a marker that the standard lacks for a span if it is closed, and otherwise for a heading.
func (u *usfm) guessRole(m marker, at stream.Position) role {
	if _, closed := u.findEnd(m); closed {
		return span
	}
	if u.open && !u.warned[m.name] {
		u.warned[m.name] = true
		u.Warn(at.Errorf(`\%.20s is no marker of USFM, so its text is left out as a heading's is`, m.name))
	}
	return heading
}

// withBareAttribute are the spans whose attribute needs no name, as in \w word|lemma\w*.
var withBareAttribute = []string{"w", "rb", "jmp", "ref", "k", "tl", "wl", "wg", "wh", "wa"}

var namedAttribute = lazily(`^\s*[\w-]+\s*=\s*["“”]`)

// startSpan notes where the attributes of a span start, if it has any.
func (u *usfm) startSpan(m marker, at stream.Position) error {
	u.skipSpace()
	end, closed := u.findEnd(m)
	if !closed {
		_, end = nextMarker(u.rest)
	}
	// A span's own attributes follow all the spans inside it.
	body := u.rest[:end]
	if closed {
		body = body[:strings.LastIndexByte(body, '\\')]
	}
	tail := body[strings.LastIndexByte(body, '\\')+1:]
	_, attributes, hasBar := strings.Cut(tail, "|")
	// Elsewhere a bar is text: many typists use it for the danda.
	if !hasBar || !slices.Contains(withBareAttribute, m.name) && !namedAttribute().MatchString(attributes) {
		return nil
	}
	if !closed {
		return u.fault(at, `\%s has attributes, but is not closed by \%[1]s*`, m.name)
	}
	u.attributes = append(u.attributes, len(u.rest)-(len(body)-len(attributes)-len("|")))
	return nil
}
