package bitext_test

import (
	"encoding/csv"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"treegraft/internal/formats/bitext"
	kit "treegraft/internal/testkit"
	"treegraft/lib/stream"
)

// read returns "source=target;" for each pair, "!;" for one that is skipped, and at the end any fatal error.
// It also returns all that the reader has said.
func read(in *stream.Reader, o bitext.Options) (got, said string) {
	defer in.Close()
	var pairs strings.Builder
	r := bitext.NewReader(in)
	r.Options = o
	r.Warn = func(err error) { said += "warning: " + err.Error() + "\n" }
	r.Chosen = func(choice string) { said += choice + "\n" }
	for {
		source, target, err := r.Read()
		switch {
		case err == io.EOF:
			return pairs.String(), said
		case stream.Skippable(err):
			pairs.WriteString("!;")
			said += err.Error() + "\n"
		case err != nil:
			return pairs.String() + err.Error(), said
		default:
			pairs.WriteString(source + "=" + target + ";")
		}
	}
}

func fromFile(t *testing.T, text string) *stream.Reader {
	name := filepath.Join(t.TempDir(), "in")
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	in, err := stream.Open(stream.Encoding{}, name)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// expect reads text, in which ~ is a tab, from a file and from a pipe.
func expect(t *testing.T, text string, o bitext.Options, want string, phrases ...string) {
	t.Helper()
	text = strings.ReplaceAll(text, "~", "\t")
	for _, in := range []*stream.Reader{fromFile(t, text), kit.Stream(text)} {
		got, said := read(in, o)
		if got != want || len(phrases) == 0 && strings.Contains(said, "warning") {
			t.Errorf("%.300q:\ngot  %.300s\nwant %.300s\n%s", text, got, want, said)
		}
		for _, phrase := range phrases {
			if !strings.Contains(said, phrase) {
				t.Errorf("%.300q: no %q in %s", text, phrase, said)
			}
		}
	}
}

// A writer writes rows as some program does.
type writer func(rows [][]string) string

func quotingIf(separator string, needs func(cell string) bool) writer {
	return func(rows [][]string) string {
		var text strings.Builder
		for _, row := range rows {
			row = slices.Clone(row)
			for i, cell := range row {
				if needs(cell) {
					row[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
				}
			}
			text.WriteString(strings.Join(row, separator) + "\r\n")
		}
		return text.String()
	}
}

func standardCSV(separator rune) writer {
	return func(rows [][]string) string {
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma = separator
		w.WriteAll(rows)
		return text.String()
	}
}

var spreadsheets = map[string]writer{
	"encoding/csv with commas":     standardCSV(','),
	"encoding/csv with semicolons": standardCSV(';'),
	"encoding/csv with tabs":       standardCSV('\t'),
	"tabs, all quoted":             quotingIf("\t", func(string) bool { return true }),
	"commas, all quoted":           quotingIf(",", func(string) bool { return true }),
	"tabs, quoted for a comma":     quotingIf("\t", func(cell string) bool { return strings.ContainsAny(cell, ",\"\n\t") }),
	"tabs, quoted for a space":     quotingIf("\t", func(cell string) bool { return strings.ContainsAny(cell, " \"\n\t") }),
}

var plainTSV = quotingIf("\t", func(string) bool { return false })

var sentencePatterns = []string{
	"w w.", "w w w.", "w, w w.", "w w, w, w!", "w; w w?", `"w w."`, `"w, w."`, `"w," w w.`, `w w "w".`, `"w w w.`, `w w."`,
}

func randomRows(rng *rand.Rand, n int, patterns []string) (rows [][]string, want string) {
	for range n {
		var row []string
		for range 2 {
			sentence := patterns[rng.IntN(len(patterns))]
			for strings.Contains(sentence, "w") {
				sentence = strings.Replace(sentence, "w", []string{"bees", "дом", "hum", "語", "on"}[rng.IntN(5)], 1)
			}
			row = append(row, sentence)
		}
		rows = append(rows, row)
		want += strings.NewReplacer("\n", " ", "\t", " ").Replace(row[0]+"="+row[1]) + ";"
	}
	return rows, want
}

func TestCellsComeBackAsASpreadsheetHadThem(t *testing.T) {
	patterns := append([]string{"w w\nw.", "w,\n\nw \"w\".", "w\tw w."}, sentencePatterns...)
	for name, write := range spreadsheets {
		t.Run(name, func(t *testing.T) {
			for seed := range 8 {
				rows, want := randomRows(kit.Rand(seed), 30, patterns)
				expect(t, write(append([][]string{{"en", "nl"}}, rows...)), bitext.Options{}, want)
				opensWithTab := strings.Contains(rows[0][0]+rows[0][1], "\t") // which makes any file TSV
				if got, _ := read(fromFile(t, write(rows)), bitext.Options{}); got != want && !opensWithTab {
					t.Errorf("with no header, %q:\ngot  %s\nwant %s", write(rows), got, want)
				}
			}
		})
	}
}

func TestSentencesKeepTheirOwnQuotes(t *testing.T) {
	for seed := range 40 {
		rows, want := randomRows(kit.Rand(seed), 30, sentencePatterns)
		if got, _ := read(fromFile(t, plainTSV(rows)), bitext.Options{}); got != want {
			t.Errorf("%q:\ngot  %s\nwant %s", plainTSV(rows), got, want)
		}
	}
}

func TestQuotesInShortTables(t *testing.T) {
	for text, want := range map[string]string{
		"a b.~c d.\n\"Yes, he.\"~\"Ja, er.\"\n":                "a b.=c d.;Yes, he.=Ja, er.;",
		"a, b.~c d.\n\"Yes, he.\"~\"Ja, er.\"\n":               `a, b.=c d.;"Yes, he."="Ja, er.";`,
		"a \"b\".~c d.\n\"Yes, he.\"~\"Ja, er.\"\n":            `a "b".=c d.;"Yes, he."="Ja, er.";`,
		"a b.~c d.\n\"Yes.\"~\"Ja.\"\n":                        `a b.=c d.;"Yes."="Ja.";`,
		"\"Go on.~„Geh los.\nRun off.\"~Lauf weg.“\n":          `"Go on.=„Geh los.;Run off."=Lauf weg.“;`,
		"\"en\"~\"de\"\n\"Go.\"~\"\"\n":                        "Go.=;",
		"sep=;\nen;de\nYes, he.;Ja, er.\n;\n":                  "Yes, he.=Ja, er.;=;",
		"a b.,c d.\ne f.,g h.\ni j.,k l.\nm.,n.\no, p,q\n":     "a b.=c d.;e f.=g h.;i j.=k l.;m.=n.;!;",
		"en, de\n\"Yes, he.\", Ja.\nGo on., Geh.\n":            "Yes, he.=Ja.;Go on.=Geh.;",
		"\"\"~\"\"\n\"Go on.\"~\"Geh.\"\n\"Sit.\"~\"Sitz.\"\n": "=;Go on.=Geh.;Sit.=Sitz.;",
		"Yes, he sleeps.\nNo, he does not.\n":                  "!;!;",
	} {
		expect(t, text, bitext.Options{}, want)
	}
}

func TestACellMayHaveThirtyLineBreaksAndNoMore(t *testing.T) {
	for breaks, wantJoined := range map[int]bool{30: true, 31: false} {
		text := "a b.\tc d.\n\"Go" + strings.Repeat("\non", breaks) + ".\"\tGeh.\n"
		got, _ := read(fromFile(t, text), bitext.Options{})
		if joined := strings.Count(got, ";") == 2; joined != wantJoined {
			t.Errorf("with %d breaks, the pairs are %s", breaks, got)
		}
	}
}

// These are the German lines that the benchmark has, as they are and as a spreadsheet saves them.
func TestRealTextSurvives(t *testing.T) {
	var sides [2][]string
	for i, name := range []string{"source", "target"} {
		in, err := stream.Open(stream.Encoding{}, kit.Data(t, "languages/de/"+name+".txt.zst"))
		if err != nil {
			t.Fatal(err)
		}
		for line, err := in.Line(); err == nil; line, err = in.Line() {
			sides[i] = append(sides[i], strings.ReplaceAll(string(line), "\t", " "))
		}
	}
	var rows [][]string
	var want strings.Builder
	for i := range sides[0] {
		source, target := strings.Trim(sides[0][i], " "), strings.Trim(sides[1][i], " ")
		if !strings.Contains(source+target, `""`) { // a few lines went through a spreadsheet before they were published
			rows = append(rows, []string{source, target})
			want.WriteString(source + "=" + target + ";")
		}
	}
	if len(rows) < 14000 {
		t.Fatalf("%d pairs", len(rows))
	}
	for name, write := range map[string]writer{
		"plain": plainTSV, "TSV": spreadsheets["tabs, quoted for a comma"], "CSV": standardCSV(','),
	} {
		if got, _ := read(kit.Stream(write(rows)), bitext.Options{}); got != want.String() {
			at := 0
			for at < min(len(got), want.Len()) && got[at] == want.String()[at] {
				at++
			}
			t.Errorf("%s: got %.200q, want %.200q", name, got[at:], want.String()[at:])
		}
	}
}

const (
	body     = "Bees hum.~Bienen summen.\nDogs bark.~Hunde bellen.\n"
	inOrder  = "Bees hum.=Bienen summen.;Dogs bark.=Hunde bellen.;"
	reversed = "Bienen summen.=Bees hum.;Hunde bellen.=Dogs bark.;"
)

func TestHeadersInWords(t *testing.T) {
	for header, want := range map[string]string{
		"English~German":                       inOrder,
		"English sentence~German translation":  inOrder,
		"Text in English~Text in Kʼicheʼ":      inOrder,
		"español~Deutsch":                      inOrder,
		"English~Mopan":                        inOrder,
		"Portuguese (Brazil)~Russian:":         inOrder,
		"Translation~Original text":            reversed,
		"The translation (English)~The source": reversed,
		"English translation~Deutsch":          reversed,
	} {
		for _, title := range []string{"", "My corpus~\n", "My corpus\n\nExported~2024-05-01\n~\n"} {
			for _, separator := range []string{"~", ",", ";"} {
				text := strings.ReplaceAll(title+header+"\n"+body, "~", separator)
				expect(t, text, bitext.Options{}, want, "under a header")
			}
		}
	}
	expect(t, "Corpus~\nTexto uno~Texto dos\n"+body, bitext.Options{}, inOrder, "above the header", "--header no")
	expect(t, "Texto uno~Texto dos\n"+body, bitext.Options{}, "Texto uno=Texto dos;"+inOrder, "--header yes")
	expect(t, "My corpus~\n"+body, bitext.Options{}, "My corpus=;"+inOrder)
	expect(t, "German~Deutsch\ndog~Hund\ncat~Katze\n", bitext.Options{}, "German=Deutsch;dog=Hund;cat=Katze;")
	expect(t, "source~target~notes\nGo on.~Geh.~\nRun on.~Lauf.~not sure\nSit.~Sitz.\n", bitext.Options{},
		"Go on.=Geh.;Run on.=Lauf.;Sit.=Sitz.;")
	expect(t, "notes~target~source\nnot sure~Geh los.~Go on.\nask him~Lauf.~Run.\n", bitext.Options{}, "Go on.=Geh los.;Run.=Lauf.;")
}

func TestLanguagesFindTheirColumns(t *testing.T) {
	for _, c := range [][3]string{
		{"English~German", "de", "en"},
		{"English text~Deutsch", "deu", "eng"},
		{"English text~Mopan text", "mopan", "English"},
		{"pt-BR~pt", "pt", "pt-BR"},
		{"text_en~text_de", "de", "en"},
	} {
		expect(t, c[0]+"\n"+body, bitext.Options{Languages: [2]string{c[1], c[2]}}, reversed)
	}
}

func TestSentalignsTable(t *testing.T) {
	for text, want := range map[string]string{
		"12~12~MAT.1.18:2-19:1~0.950\n":                               "12=12;",
		"source~target~рассказ.txt:12.2~1.000\na ||| b~c~x:2~0.100\n": "source=target;a ||| b=c;",
		"<?xml~<tmx>~MAT.1.4a~0.500\n":                                "<?xml=<tmx>;",
		"\"Yes, he.\"~\"Ja, er.\"~a:1~0.900\n\"Go~\"\"~a:2~0.900\n":   `"Yes, he."="Ja, er.";"Go="";`,
		"\"\"\"a\"\"\"\"b\"\"\"~c~a:1~0.900\n":                        `"a""b"=c;`,
		"\"Yes.\"~\"Ja.\"~\"a:1\"~0.900\n":                            "Yes.=Ja.;",
		strings.Repeat("\"Yes, he.\"~\"Ja, er.\"~a:1~0.900\n", 5):     strings.Repeat("Yes, he.=Ja, er.;", 5),
		"1~Bees hum.~蜜蜂叫。~0.900\n2~Dogs bark.~狗叫。~0.800\n":            "Bees hum.=蜜蜂叫。;Dogs bark.=狗叫。;",
	} {
		expect(t, text, bitext.Options{}, want)
	}
}

func TestACoprocessIsNotKeptWaitingByAQuote(t *testing.T) {
	pipe, feed := io.Pipe()
	defer feed.Close()
	r := bitext.NewReader(stream.NewReader("in", pipe, stream.Encoding{}))
	giveUp := time.AfterFunc(10*time.Second, func() { feed.Close() })
	for _, line := range []string{"the dog sleeps\tder Hund schläft", "\"Go on.\t\"Geh.", "\"Yes, he.\"\t\"Ja, er.\""} {
		go fmt.Fprintln(feed, line)
		if _, _, err := r.Read(); err != nil {
			t.Errorf("%q: %v", line, err)
		}
	}
	if !giveUp.Stop() {
		t.Error("the reader has waited for more")
	}
}
