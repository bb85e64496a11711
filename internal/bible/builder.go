package bible

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"treegraft/lib/stream"
)

// maxVerseBytes is thirty times the longest real verse. A longer one has lost its verse markers.
const maxVerseBytes = 64 << 10

// A builder collects the verses that the readers find.
type builder struct {
	Options
	books map[string][]entry

	book    string
	chapter int
	open    bool // a verse has started, and takes the text
	current entry
	text    []byte
	// White space has come since the last of the text, and a line break among it.
	spaced, newLine bool
}

// An entry is a verse as one marker gave it.
type entry struct {
	Verse
	// partial is set for a number such as "4a" or "1,3", which leaves room for another entry.
	partial bool
	// order counts the entries of a book as they are written.
	order int
}

func newBuilder(options Options) *builder {
	return &builder{Options: options, books: map[string][]entry{}}
}

// fault deals with an error that spoils the open verse. It returns nil if reading may go on without that verse.
func (b *builder) fault(at stream.Position, format string, args ...any) error {
	err := at.Errorf(format+"; mend it, or use --on-error skip", args...)
	if !b.Skip {
		return err
	}
	b.Warn(err)
	b.open = false
	return nil
}

var bookID = lazily(`^[0-9A-Z]{3}$`)

func (b *builder) startBook(id string, at stream.Position) error {
	b.endBook()
	b.book = strings.ToUpper(id)
	if !bookID().MatchString(b.book) {
		return at.Fatalf("%.20q is not a book's ID; write its three characters, such as MAT or 1CO", id)
	}
	return nil
}

func (b *builder) endBook() {
	b.endVerse()
	b.book, b.chapter = "", 0
}

func (b *builder) startChapter(number string, at stream.Position) error {
	b.endVerse()
	chapter, rest := leadingNumber(number)
	if chapter < 0 || rest != "" {
		return at.Fatalf("%.20q is not a chapter's number; mend it", number)
	}
	b.chapter = chapter
	return nil
}

// startVerse opens the verse with a number such as "4", "4a", "1-3" or "1,3".
func (b *builder) startVerse(number string, at stream.Position) error {
	b.endVerse()
	if b.book == "" {
		return at.Fatalf("a verse comes before the book's ID; start the book with a line such as \\id MAT")
	}
	first, last, partial, ok := verseNumbers(number)
	if !ok {
		return b.fault(at, "%.20q is not a verse's number, such as 4, 4a or 1-3", number)
	}
	chapter := max(b.chapter, 1) // a book of one chapter may not mark it
	b.start(entry{Verse: Verse{Chapter: chapter, First: first, Last: last, Position: at}, partial: partial})
	return nil
}

// startReference opens a verse that is named in full.
func (b *builder) startReference(ref reference, at stream.Position) {
	b.endVerse()
	b.book = ref.book
	b.start(entry{Verse: Verse{Chapter: ref.chapter, First: ref.verse, Last: ref.verse, Position: at}})
}

func (b *builder) start(e entry) { b.current, b.open, b.text = e, true, b.text[:0] }

// extendVerse makes the open verse a range that ends at ref, if that is in its chapter.
func (b *builder) extendVerse(ref reference) {
	if b.open && ref.book == b.book && ref.chapter == b.current.Chapter {
		b.current.Last = ref.verse
	}
}

// addText adds to the open verse, if there is one. A run of white space becomes one space, except that a line
// break between Chinese or Japanese characters is only layout.
func (b *builder) addText(text string) {
	if !b.open {
		return
	}
	for i := range len(text) {
		if text[i] <= ' ' {
			b.spaced, b.newLine = true, b.newLine || text[i] == '\n'
			continue
		}
		if b.spaced {
			before, _ := utf8.DecodeLastRune(b.text)
			after, _ := utf8.DecodeRuneInString(text[i:])
			if !b.newLine || !isWide(before) || !isWide(after) {
				b.text = append(b.text, ' ')
			}
			b.spaced, b.newLine = false, false
		}
		b.text = append(b.text, text[i])
	}
}

// RunTogether reports whether two lines of text are joined with no space, as in Chinese and Japanese.
func RunTogether(line, next string) bool {
	before, _ := utf8.DecodeLastRuneInString(line)
	after, _ := utf8.DecodeRuneInString(next)
	return isWide(before) && isWide(after)
}

func isWide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return (kind == width.EastAsianWide || kind == width.EastAsianFullwidth) && !unicode.Is(unicode.Hangul, r)
}

func (b *builder) endVerse() {
	if !b.open {
		return
	}
	b.open = false
	b.current.Text = strings.TrimSpace(string(b.text))
	b.current.order = len(b.books[b.book])
	// An omitted verse often leaves its brackets or a dash behind.
	if strings.ContainsFunc(b.current.Text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }) {
		b.books[b.book] = append(b.books[b.book], b.current)
	}
}

// finish puts the books and their verses in order.
func (b *builder) finish() (*Bible, error) {
	var whole Bible
	for id := range b.books {
		whole.Books = append(whole.Books, Book{ID: id})
	}
	slices.SortFunc(whole.Books, func(x, y Book) int {
		return cmp.Or(cmp.Compare(bookRank(x.ID), bookRank(y.ID)), cmp.Compare(x.ID, y.ID))
	})
	for i := range whole.Books {
		book := &whole.Books[i]
		entries, err := b.withoutRepeats(book.ID)
		if err != nil {
			return nil, err
		}
		book.Verses = joinOverlapping(entries)
		for _, v := range book.Verses {
			if len(v.Text) > maxVerseBytes {
				return nil, v.Position.Fatalf("the verse is over the limit of 64 KiB; check that the next ones are marked")
			}
		}
	}
	return &whole, nil
}

var bookIDs = sync.OnceValue(func() []string {
	return slices.DeleteFunc(strings.Fields(chapterLengths), func(field string) bool {
		return !strings.ContainsFunc(field, unicode.IsLetter)
	})
})

// bookRank is a book's place in the usual order. Other books come last.
func bookRank(id string) int {
	if rank := slices.Index(bookIDs(), id); rank >= 0 {
		return rank
	}
	return len(bookIDs())
}

// withoutRepeats returns a book's entries, less those that use a number again further on. Such a number is a slip,
// or a chapter's marker is missing; joining the two would make a verse that matches nothing.
func (b *builder) withoutRepeats(book string) (kept []entry, err error) {
	seen := map[[2]int]entry{}
	for _, e := range b.books[book] {
		key := [2]int{e.Chapter, e.First}
		earlier, repeats := seen[key]
		place := Place{Chapter: e.Chapter, Verse: e.First}
		switch {
		case !repeats, e.partial && e.Position.File == earlier.Position.File:
		case e.Position.File != earlier.Position.File:
			return nil, e.Position.Fatalf("%s is also at %v; keep one copy of each book",
				Name(book, place, place), earlier.Position)
		case e.order > earlier.order+1:
			b.Warn(e.Position.Errorf("%s is also on line %d, so this one is left out; mend its number, or its chapter's",
				Name(book, place, place), earlier.Position.Line))
			continue
		default:
			b.Warn(e.Position.Errorf("%s comes twice in a row, and is read as one verse", Name(book, place, place)))
		}
		seen[key] = e
		kept = append(kept, e)
	}
	return kept, nil
}

// joinOverlapping sorts entries, and makes one verse of those that share a number, as "2-6a" and "6b-11" do.
func joinOverlapping(entries []entry) (verses []Verse) {
	slices.SortStableFunc(entries, func(x, y entry) int {
		return cmp.Or(cmp.Compare(x.Chapter, y.Chapter), cmp.Compare(x.First, y.First))
	})
	for len(entries) > 0 {
		verse, n := entries[0].Verse, 1
		for ; n < len(entries) && entries[n].Chapter == verse.Chapter && entries[n].First <= verse.Last; n++ {
			verse.Last = max(verse.Last, entries[n].Last)
		}
		slices.SortFunc(entries[:n], func(x, y entry) int { return x.order - y.order })
		texts := make([]string, n)
		for i := range texts {
			texts[i] = entries[i].Text
		}
		verse.Text = strings.Join(texts, " ")
		verses, entries = append(verses, verse), entries[n:]
	}
	return verses
}
