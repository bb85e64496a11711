package bible

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"treegraft/internal/formats/bundle"
	"treegraft/lib/stream"
)

// readPath returns a line such as "MAT.1.1-3 Some text." for each verse.
func readPath(path string, options Options) ([]string, error) {
	b, err := bundle.Open(path, stream.Encoding{})
	if err != nil {
		return nil, err
	}
	defer b.Close()
	read, err := Read(b, options)
	if err != nil {
		return nil, err
	}
	return describe(read), nil
}

func describe(b *Bible) (lines []string) {
	for _, book := range b.Books {
		for _, v := range book.Verses {
			from, to := Place{Chapter: v.Chapter, Verse: v.First}, Place{Chapter: v.Chapter, Verse: v.Last}
			lines = append(lines, Name(book.ID, from, to)+" "+v.Text)
		}
	}
	return lines
}

// save writes files, given as names and texts in turn, to a new folder.
func save(t *testing.T, files ...string) string {
	t.Helper()
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		path := filepath.Join(dir, files[i])
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(files[i+1]), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func zipOf(files ...string) string {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for i := 0; i < len(files); i += 2 {
		f, _ := w.Create(files[i])
		f.Write([]byte(files[i+1]))
	}
	w.Close()
	return archive.String()
}

func readText(t *testing.T, text string, options Options) (string, error) {
	verses, err := readPath(filepath.Join(save(t, "in", text), "in"), options)
	return strings.Join(verses, "\n"), err
}

const (
	start    = "\\id RUT\n\\c 1\n\\p\n"
	usxStart = "<usx version='3.0'><book code='RUT' style='id'>A title</book>\n<chapter number='1'/>\n"
)

func TestOnlyScriptureIsKept(t *testing.T) {
	for given, want := range map[string]string{
		"\\id rut Title\n\\h Ruth\n\\ip An introduction.\n\\c 1\n\\d A title.\n\\q1\n\\v 1 One\n\\q2 two.": "RUT.1.1 One two.",

		start + `\v 1 One\f + \fr 1:1 \ft A \+nd note\+nd*.\f*, two\x - \xo 1:1 \xt Gen 1:1\x*.`: "RUT.1.1 One, two.",
		start + "\\v 1 One\n\\s1 A heading\n\\r (Gen 1)\n\\p two.":                               "RUT.1.1 One two.",
		start + "\\s A heading\n\\v 1 One.":                                                      "RUT.1.1 One.",
		start + `\d \v 1 A psalm. \q \v 2 Two.`:                                                  "RUT.1.1 A psalm.\nRUT.1.2 Two.",
		start + `\v 1 \va 2\va* \vp 1b\vp* One \rq Gen 1\rq*\fig A map|src="a.png"\fig*`:         "RUT.1.1 One",
		start + `\v 1 \w One|lemma="x"\w*, \add \+w two|y\+w*\add* \w \+nd three\+nd*|z\w*.`:     "RUT.1.1 One, two three.",
		start + `\v 1 \wj One | two |\wj*`:                                                       "RUT.1.1 One | two |",
		start + `\v 1 \qt-s |who="A"\*One\qt-e\* \ts\* \zx |a="b"\*two~three//four`:              "RUT.1.1 One two\u00a0three four",
		start + "\\v 1 \\k-s | x-tw=\"a\"\n\\w One|a=\"b\"\\w*\n\\k-e\\*":                        "RUT.1.1 One",
		start + `\v 1 One \esb \ms A box \p Its text. \esbe \p two`:                              "RUT.1.1 One two",
		start + `\v 1 \tr \tc1 One\tcr2-3 two`:                                                   "RUT.1.1 One two",
		start + `\v 1 \zmine One\zmine* \v 2 [\f + Left out.\f*] \v3 Three`:                      "RUT.1.1 One\nRUT.1.3 Three",
		start + "\\v 1 一，\n\\q 二 三":                                                              "RUT.1.1 一，二 三",

		usxStart + `<para style="s">A heading</para><para style="p"><verse number="1"/>One<note>A note.</note> ` +
			`<char style="w" lemma="x">two</char><char style="rq">Gen 1</char></para><para style="s1">Another</para>` +
			`<para style="q">three &amp; four</para></usx>`: "RUT.1.1 One two three & four",

		"<?xml version='1.0'?>\n<cesDoc><cesHeader>A title</cesHeader><seg id='b.JOH.3.16' type='verse'>\n One.\n</seg>" +
			"<seg id='b.MAR.1.1'>Two.</seg></cesDoc>": "MRK.1.1 Two.\nJHN.3.16 One.",

		"One.\n<range>\n<range>\n\nFive.\n": "GEN.1.1-3 One.\nGEN.1.5 Five.",
	} {
		if got, err := readText(t, given, Options{}); got != want || err != nil {
			t.Errorf("%s\ngives %q, %v\nwant  %q", given, got, err, want)
		}
	}
}

func TestVersesThatShareANumberAreJoined(t *testing.T) {
	for given, want := range map[string]string{
		`\v 4a A \v 4b B \v 5 C`:           "RUT.1.4 A B\nRUT.1.5 C",
		`\v 1,3 A \v 2 B \v 4 C`:           "RUT.1.1-3 A B\nRUT.1.4 C",
		`\v 2-6a A \v 6b-11 B`:             "RUT.1.2-11 A B",
		"\\v\u00a01\u00a0A":                "RUT.1.1 A",
		`\v 1 A \v 1 Again`:                "RUT.1.1 A Again",
		`\v 2 B \v 1 A`:                    "RUT.1.1 A\nRUT.1.2 B",
		"\\v १२\u200f-१३ A":                "RUT.1.12-13 A",
		`\v 1a A \v 2 B \v 1b C`:           "RUT.1.1 A C\nRUT.1.2 B",
		`\v 1 A \v 2 B \v 1 Lost \v 3 End`: "RUT.1.1 A\nRUT.1.2 B\nRUT.1.3 End",
	} {
		warned := false
		got, err := readText(t, start+given, Options{Warn: func(error) { warned = true }})
		if got != want || err != nil || warned != (strings.Contains(given, "Lost") || strings.Contains(given, "Again")) {
			t.Errorf("%s\ngives %q, %v, warned: %v\nwant  %q", given, got, err, warned, want)
		}
	}
}

func TestALineOfEBibleNamesItsVerse(t *testing.T) {
	order := originalOrder()
	if len(order) != 41899 || order[23213] != (reference{"MAT", 1, 1}) || order[31169] != (reference{"REV", 22, 21}) {
		t.Errorf("%d lines, with %v and %v at the ends of the New Testament", len(order), order[23213], order[31169])
	}
}

func TestALinePastTheLastVerseIsRefused(t *testing.T) {
	text := strings.Repeat("\n", len(originalOrder())) + "One more.\n"
	if err := readLines(new(builder), "in", text); err == nil || !strings.Contains(err.Error(), "in:41900: ") {
		t.Errorf("the error is %v", err)
	}
}

func TestBrokenFilesAreNamedWithTheirLine(t *testing.T) {
	for given, want := range map[string]string{
		start + "\\v 1 One\\f + A note\n\\v 2 Two\\f*":    `in:4: \f is not closed`,
		start + "\\v 1 One\n\\ft A note\\f*":              `in:5: \ft is not closed`,
		start + "\\v 1 One\\x*":                           `in:4: \x* ends something`,
		start + "\\v 1 \\w One|a=\"b\"\n\\v 2 Two":        `in:4: \w has attributes`,
		start + "\\v 1 \\qt-s |who=\"a\" One":             `in:4: \qt-s is not closed`,
		start + "\\v 1 One \\ two":                        "in:4: a backslash",
		start + "\\v One":                                 `in:4: "One" is not a verse's number`,
		start + "\\v 1000 One":                            `in:4: "1000" is not a verse's number`,
		start + "\\v 3-1 One":                             "in:4:",
		start + "\\v 1-99999999999999999999 One":          "in:4:",
		start + "\\c\n\\p":                                "in:4:",
		start + "\\v 1 One\n\\esb\n\\v 2 Two\\esbe":       `in:5: \esb is not closed`,
		start + "\\v 1 Caf\xe9":                           "in:4: the line is not UTF-8",
		start + "\\v 1 " + strings.Repeat("word ", 20000): "in:4: the verse is over the limit",
		"\\c 1\n\\v 1 One":                                "in:2: a verse comes before the book's ID",
		usxStart + "<para style='p'>\n</usx>":             "in:4: the XML is cut short or ill-formed",
		usxStart + "<para style='p'>":                     "in:3: the XML is cut short",
		usxStart + strings.Repeat("<char>", 200):          "in:3: the XML is nested",
		zipOf("a.usfm", start+`\v 1 One`)[:60]:            "in: the zip is cut short",
		zipOf("a/b.usfm", start+`\v x`, "c.txt", ""):      "in/a/b.usfm:4:",
		zipOf("a.SFM", "Words.", "b.usfm", start):         "in/a.SFM:1: this is named as a book",
		zipOf("a", start+`\v 1 A`, "b", start+`\v 1 B`):   "in/b:4: RUT.1.1 is also at",

		"<!DOCTYPE usx [<!ENTITY a 'b'>]>\n" + usxStart + "<verse number='1'/>&a;</usx>": "in:4: the XML is cut short or ill-formed",
	} {
		if _, err := readText(t, given, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.100q gives %v, want %s", given, err, want)
		}
	}
}

func TestSkippingLosesOnlyTheBrokenVerse(t *testing.T) {
	warnings := 0
	options := Options{Skip: true, Warn: func(error) { warnings++ }}
	got, err := readText(t, start+"\\v 1 One \\v 2 Two\\f + \\ft A note \\v 3 Three", options)
	if got != "RUT.1.1 One\nRUT.1.3 Three" || err != nil || warnings != 1 {
		t.Errorf("%q, %v, %d warnings", got, err, warnings)
	}
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	long := strings.Repeat(" ", stream.MaxLine)
	for _, clean := range []string{
		start + "\\v 1 Café\n\\q two\n",
		"<?xml version='1.0' encoding='utf-16'?>\n" + usxStart + "<para style='p'><verse number='1'/>Café\ntwo</para></usx>",
	} {
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
		for name, text := range map[string]string{
			"CRLF":     strings.ReplaceAll(clean, "\n", "\r\n"),
			"CR":       strings.ReplaceAll(clean, "\n", "\r"),
			"BOM":      "\ufeff" + clean,
			"UTF-16":   wide,
			"one line": strings.ReplaceAll(strings.Replace(clean, "two", long+"two", 1), "\n", " "),
			"zip":      zipOf(`..\..\RUTH.TXT`, clean, "__MACOSX/._a.usfm", "\x00", "font.ttf", "\x00\xff", "a.usfm.bak", clean),
		} {
			if got, err := readText(t, text, Options{}); got != "RUT.1.1 Café two" || err != nil {
				t.Errorf("%s: %q, %v", name, got, err)
			}
		}
	}
}

func TestIs(t *testing.T) {
	dir := save(t, "books/sub/1.txt", start, "books/licence.htm", "<html>", "usx", usxStart, "zip", zipOf("a", start),
		"ranges", "One.\n<range>\n", "testament", strings.Repeat("\n", 23213)+"One.\n",
		"genesis", strings.Repeat("One.\n", 1533)+strings.Repeat("\n", 600),
		"gap", "One.\n"+strings.Repeat("\n", 3000)+"Two.\n"+strings.Repeat("\n", 600),
		"prose/a.txt", "Open C:\\v 1 and\n\n\nread it.\n", "tmx", "<?xml version='1.0'?><tmx>", "other.zip", zipOf("a", "One."))
	for name, want := range map[string]bool{
		"books": true, "usx": true, "zip": true, "ranges": true, "testament": true, "genesis": true,
		"gap": false, "prose": false, "prose/a.txt": false, "tmx": false, "other.zip": false, "absent": false,
	} {
		if Is(filepath.Join(dir, name)) != want {
			t.Errorf("Is(%s) is not %v", name, want)
		}
	}
}

func fuzzReader(f *testing.F, read reader, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		into := newBuilder(Options{Skip: len(text)%2 == 0, Warn: func(error) {}})
		err := read(into, "in", text)
		into.endBook()
		whole, lateErr := into.finish()
		if err = cmp.Or(err, lateErr); err != nil {
			var placed *stream.Error
			if !errors.As(err, &placed) || placed.Line == 0 {
				t.Fatalf("an error with no line: %v", err)
			}
			return
		}
		for _, book := range whole.Books {
			before := Verse{Chapter: -1}
			for _, v := range book.Verses {
				inOrder := v.Chapter > before.Chapter || v.Chapter == before.Chapter && v.First > before.Last
				if !inOrder || v.Last < v.First || v.Text == "" || strings.ContainsAny(v.Text, "\t\r\n") {
					t.Fatalf("%+v after %+v", v, before)
				}
				before = v
			}
		}
	})
}

func FuzzUSFM(f *testing.F) {
	fuzzReader(f, readUSFM, start+`\v 1-2a \w \+nd A\+nd*|b="c"\w*\f + \ft d\f* \qt-s |e\* \esb \p f \esbe \c 2 \v 1,3 g \zh i\zh*`)
}

func FuzzXML(f *testing.F) {
	fuzzReader(f, readXML, usxStart+`<para style="p"><verse number="1"/>A<note>b</note><verse eid="x"/></para></usx>`,
		`<cesDoc><seg id="b.MAT.1.1">A &amp; b</seg></cesDoc>`)
}

func FuzzVerseLines(f *testing.F) { fuzzReader(f, readLines, "A\n<range>\n\n<range>\nb") }
