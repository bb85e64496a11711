package conll_test

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// pairs returns "source=target;" for each pair, "!;" for one that is skipped, and at the end any fatal error.
func pairs(r *conll.BitextReader) (got string) {
	for {
		source, target, err := r.ReadRaw()
		switch {
		case err == io.EOF:
			return got
		case stream.Skippable(err):
			got += "!;"
		case err != nil:
			return got + err.Error()
		default:
			got += source + "=" + target + ";"
		}
	}
}

// rows writes three pairs by a pattern in which ~ is a tab, and N, S and T are the number, source and target.
func rows(pattern string) (text string) {
	for i, pair := range [][2]string{{"Bees hum.", "Bijen zoemen."}, {"Go!", "Ga!"}, {"Owls don't.", "Uilen niet."}} {
		text += strings.NewReplacer("~", "\t", "N", fmt.Sprint(i+1), "S", pair[0], "T", pair[1]).Replace(pattern) + "\n"
	}
	return text
}

const threePairs = "Bees hum.=Bijen zoemen.;Go!=Ga!;Owls don't.=Uilen niet.;"

func tmx(sourceLanguage, units string) string {
	return `<?xml version="1.0" encoding="UTF-16"?>` + "\n" + `<!DOCTYPE tmx SYSTEM "tmx14.dtd">` + "\n" +
		`<tmx version="1.4"><header srclang="` + sourceLanguage + `"/><body>` + "\n" + units + "</body></tmx>\n"
}

// unit takes languages and their segments in turn.
func unit(variants ...string) string {
	text := "<tu><note>no text</note>"
	for i := 0; i < len(variants); i += 2 {
		text += `<tuv xml:lang="` + variants[i] + `"><seg>` + variants[i+1] + "</seg></tuv>"
	}
	return text + "</tu>\n"
}

var bitexts = map[string]string{
	"bars":                   rows("S ||| T"),
	"bars with no spaces":    rows("S|||T"),
	"two columns":            rows("S~T"),
	"trailing tabs":          rows("S~T~"),
	"IDs":                    rows("N~S~T"),
	"an ID for each side":    rows("N~S~70N~T"),
	"verses":                 rows("1 John 3:N~S~T"),
	"a score first":          rows("1.0N~S~T"),
	"a score last":           rows("S~T~-0,N"),
	"addresses":              rows("http://a.example/~http://b.example/~S~T"),
	"language codes":         rows("eng~nld~S~T"),
	"credits":                rows("S~T~shared by the makers, as number N"),
	"quotes":                 rows(`"S"~"T"`),
	"CSV":                    rows(`N,"S",T`),
	"CSV with semicolons":    "Source;Target\n" + rows("S;T"),
	"sentalign's table":      rows("S~T~ruth.1.N~0.950"),
	"a header of names":      "source\ttarget\n" + rows("S~T"),
	"target first":           "target\tsource\n" + rows("T~S"),
	"a header of codes":      "en\tnl_BE\n" + rows("S~T"),
	"a header over IDs":      "line\tEnglish\tDutch\n" + rows("N~S~T"),
	"TMX":                    tmx("en", rows(unit("en", "S", "nl", "T"))),
	"TMX with target first":  tmx("en", rows(unit("nl", "T", "en-GB", "S"))),
	"TMX with no srclang":    tmx("*all*", rows(unit("en", "S", "nl", "T"))),
	"TMX with two varieties": tmx("pt", rows(unit("pt", "S", "pt-BR", "T"))),
}

func TestBitextsAsTheyAreDownloaded(t *testing.T) {
	for name, text := range bitexts {
		r := conll.NewBitextReader(kit.Stream(text))
		r.Warn = func(warning error) { t.Errorf("%s: %v", name, warning) }
		if got := pairs(r); got != threePairs {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestOddPairsKeepTheirPlace(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"\na.\tb.\n\n\tc\nd\t\nno tab\ne\tf\tg\n<range>\th\n", "=;a.=b.;=;=c;d=;!;!;=h;"},
		{"no separator\na ||| b\n", "!;a=b;"},
		{"a.\t\"Yes.\"\nb.\t\"a \"\"c\"\"\"\n", `a.="Yes.";b.=a "c";`},
		{"Go\tGa\nRun\tRen\nno\tja\n", "Go=Ga;Run=Ren;no=ja;"},
		{tmx("en", unit("nl", "b")+unit("en", "c", "nl", "d")+unit("en", "e")), "=b;c=d;e=;"},
		{tmx("en", unit("en", "a <bpt>&lt;b></bpt><hi>b</hi><ph/>\nc", "nl", "&eacute; & \x01<![CDATA[<]]>")), "a b c=é &  <;"},
		{tmx("en", ""), ""},
		{strings.Replace(tmx("en", unit("en", "a", "nl", "\xe9")), "UTF-16", "ISO-8859-1", 1), "a=é;"},
	} {
		if got := pairs(conll.NewBitextReader(kit.Stream(c.text))); got != c.want {
			t.Errorf("%q: got %s, want %s", c.text, got, c.want)
		}
	}
}

func TestChoosingTheSides(t *testing.T) {
	const reversed = "Bijen zoemen.=Bees hum.;Ga!=Go!;Uilen niet.=Owls don't.;"
	three := tmx("en", rows(unit("en", "S", "fr", "x", "nl-BE", "T")))
	titled := "English\tDutch\n" + rows("S~T") + rows("S~T")
	for _, c := range []struct {
		text          string
		settings      conll.BitextReader
		want, warning string
	}{
		{rows("N~S~x y N~T"), conll.BitextReader{Columns: [2]int{4, 2}}, reversed, ""},
		{rows("N ||| S ||| T"), conll.BitextReader{Columns: [2]int{2, 3}}, threePairs, ""},
		{"en\tfr\tnl\n" + rows("S~x y N~T"), conll.BitextReader{Languages: [2]string{"NL", "en"}}, reversed, ""},
		{three, conll.BitextReader{Languages: [2]string{"nl", "en"}}, reversed, ""},
		{three, conll.BitextReader{Languages: [2]string{"en", "nl"}, Columns: [2]int{2, 1}}, threePairs, "--columns"},
		{rows("S ||| T"), conll.BitextReader{Languages: [2]string{"nl", "en"}}, threePairs, "--languages"},
		{"My corpus\t\t\n\t\t\nid\ten\tnl\n" + rows("N~S~T"), conll.BitextReader{}, threePairs, "above the header"},
		{titled, conll.BitextReader{}, threePairs + threePairs, "--header no"},
		{titled, conll.BitextReader{Header: conll.NoHeader}, "English=Dutch;" + threePairs + threePairs, ""},
		{"What?\tWat?\n" + rows("S~T"), conll.BitextReader{Header: conll.HasHeader}, threePairs, ""},
	} {
		r, warnings := conll.NewBitextReader(kit.Stream(c.text)), ""
		r.Columns, r.Languages, r.Header = c.settings.Columns, c.settings.Languages, c.settings.Header
		r.Warn = func(warning error) { warnings += warning.Error() }
		got := pairs(r)
		if got != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%q: got %s, and the warnings %q", c.text, got, warnings)
		}
	}
	r := conll.NewBitextReader(kit.Stream(three))
	r.Languages = [2]string{"en", "sv"}
	if got := pairs(r); !strings.Contains(got, `no "sv", but it has ["nl-BE" "fr"]`) {
		t.Errorf("got %s", got)
	}
}

func TestWhatIsNoBitext(t *testing.T) {
	whole := tmx("en", rows(unit("en", "S", "nl", "T")))
	for text, want := range map[string]string{
		rows("N~S"):           "in:1: this seems to be one language",
		rows("S~x y N~T"):     "in:1: 3 columns may hold sentences",
		conllu:                "this seems to be CoNLL",
		rows("0-N 1-1~0-0"):   "in:1: this seems to be word links",
		rows("N,a,b,c,d,e"):   "in:1: 5 columns may hold sentences",
		whole[:len(whole)-40]: "cut short",

		tmx("en", unit("en", "a", "nl", "b", "fr", "c")):        "in:4: the TMX has \"fr\" as well",
		tmx("en", unit("en", "a")):                              "only one language",
		"<?xml version='1.0'?>\n<text/>":                        "in:2: this seems to be XML that is not TMX",
		strings.Repeat(strings.Repeat("a\t", 400_000)+"\n", 60): "limit of 1,000 columns",
		"<tmx>" + strings.Repeat("<a>", 200):                    "limit of 100 elements",
		"<tmx><tu><seg>" + strings.Repeat("word\n", 1<<20):      "limit of 4 MiB",
	} {
		if got := pairs(conll.NewBitextReader(kit.Stream(text))); !strings.Contains(got, want) {
			t.Errorf("%.60q: got %.200s, want %s", text, got, want)
		}
	}
}

func TestAPlainPairIsAnsweredBeforeTheNextArrives(t *testing.T) {
	for _, line := range []string{"Bees hum.\tBijen zoemen.\n", "a ||| b\n"} {
		pipe, writer := io.Pipe()
		go fmt.Fprint(writer, line)
		giveUp := time.AfterFunc(10*time.Second, func() { writer.Close() })
		_, _, err := conll.NewBitextReader(stream.NewReader("in", pipe, stream.Encoding{})).ReadRaw()
		if inTime := giveUp.Stop(); !inTime || err != nil {
			t.Errorf("%q: in time %v, %v", line, inTime, err)
		}
		writer.Close()
	}
}

// Any bytes give pairs or an error, a side fits on one line, and the reader always moves on.
func FuzzBitext(f *testing.F) {
	f.Add("a b||| x y\n ||| z\n\na ||| b ||| c\n", uint8(0))
	f.Add("Title\n\nEnglish,Dutch\n\"a\nb\",\"c \"\"d\"\"\"\n", uint8(0))
	f.Add("sep=;\na;b\n", uint8(0))
	f.Add(tmx("en", unit("en", "&#xB;<ph type='lb'/>&#xD83D;&#xDE00;", "nl", "a < b")+"<tu/>"), uint8(0))
	for _, text := range bitexts {
		for settings := range uint8(3) {
			f.Add(text, settings)
		}
	}
	f.Fuzz(func(t *testing.T, text string, settings uint8) {
		in := kit.Stream(text)
		defer in.Close()
		r := conll.NewBitextReader(in)
		r.Warn, r.Header = func(error) {}, conll.Header(settings/4%3)
		if settings&1 != 0 {
			r.Columns = [2]int{3, 1}
		}
		if settings&2 != 0 {
			r.Languages = [2]string{"nl", "en"}
		}
		var source, target conll.Sentence
		for range 1000*len(text) + 1 {
			err := r.Read(&source, &target)
			if err != nil && !stream.Skippable(err) {
				return
			}
			for _, w := range append(source.Words, target.Words...) {
				if w.Form == "" || strings.ContainsAny(w.Form, " \t\n") {
					t.Fatalf("the word %q", w.Form)
				}
			}
		}
		t.Fatal("the reader does not end")
	})
}
