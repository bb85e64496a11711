package splitting

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"

	kit "treegraft/internal/testkit"
	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

// checkOffsets checks that each token's range holds its very characters, and that no word lies outside the ranges.
func checkOffsets(t *testing.T, text string, layout Layout) {
	t.Helper()
	layout.Offsets = true
	out, err := AppendDocument(nil, new(tokenizer.Splitter), "text", []byte(text), layout)
	if err != nil {
		t.Fatal(err)
	}
	characters, last := []rune(text), 0
	checkGap := func(gap []rune) {
		if strings.Trim(string(gap), " \t\r\n\u00a0\u2000\u200b\u200f\u00ad\ufeff") != "" {
			t.Fatalf("%+v, %+.200q: %+q is in no token", layout, text, string(gap))
		}
	}
	for row := range strings.Lines(string(out)) {
		_, place, found := strings.Cut(row, "TokenRange=")
		if !found {
			continue
		}
		var start, end int
		if _, err := fmt.Sscanf(place, "%d:%d", &start, &end); err != nil || start < last || end > len(characters) {
			t.Fatalf("%+v, %+.200q: bad row %q", layout, text, row)
		}
		checkGap(characters[last:start])
		last = end
		form, given := strings.Split(row, "\t")[1], string(characters[start:end])
		if layout.Compose {
			given = norm.NFC.String(given)
		}
		// A word may be wrapped over two lines.
		bare := strings.NewReplacer("\r", "", "\n", "", " ", "", "\t", "",
			"\u00a0", "", "\u2000", "", "\u2002", "", "\ufeff", "")
		isTrimmed := strings.TrimSpace(given) == given
		if given != form && (!isTrimmed || norm.NFC.String(bare.Replace(given)) != norm.NFC.String(bare.Replace(form))) {
			t.Fatalf("%+v, %+.200q: %+q is put at %+q", layout, text, form, given)
		}
	}
	checkGap(characters[last:])
}

func TestOffsetsPointAtTheCharactersAsGiven(t *testing.T) {
	parts := strings.Split("a,Bc,e\u0301,e\u0302\u0323,\u0301,\u1112\u1161\u11ab,\u095b,\u037e,中,👍,.,. , , ,  ,\t,"+
		"\u00a0,\u2000,\n,\r\n,\n\n,\u200b,\u200f,\u00ad,7", ",")
	for seed := range 2000 {
		rng := kit.Rand(seed)
		text := []string{"", "\ufeff"}[rng.IntN(2)]
		for range rng.IntN(16) {
			text += parts[rng.IntN(len(parts))]
		}
		checkOffsets(t, text, Layout{Running: seed&1 > 0, EachLine: seed&2 > 0, Compose: seed&4 > 0})
	}
}

func TestOffsetsGoOnThroughALongParagraph(t *testing.T) {
	layout := Layout{Running: true, Compose: true}
	checkOffsets(t, strings.Repeat("Cafe\u0301  ouvert.\r\n  Oui? ", 4000), layout)
	if !testing.Short() {
		checkOffsets(t, strings.Repeat("Cafe\u0301 ouvert. ", stream.MaxLine/10), layout)
	}
}

func TestADocumentIsNumberedAfresh(t *testing.T) {
	const want = "# newpar\n# sent_id = 1-1\n# text = É!\n1\tÉ\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No|TokenRange=2:4\n" +
		"2\t!\t_\t_\t_\t_\t_\t_\t_\tTokenRange=4:5\n\n"
	var splitter tokenizer.Splitter
	for range 2 {
		layout := Layout{Running: true, Compose: true, Offsets: true}
		got, err := AppendDocument(nil, &splitter, "text", []byte("\r\nE\u0301!"), layout)
		if err != nil || string(got) != want {
			t.Errorf("got %s, %v", got, err)
		}
	}
}

func TestASurveyOfAPipeDoesNotWaitForEver(t *testing.T) {
	pipe, writer := io.Pipe()
	say := func(line string) { go fmt.Fprintln(writer, line) }
	say("It is split , see .")
	lines := surveyLines(TextLines(stream.NewReader("pipe", pipe, stream.Encoding{}), true), true, stream.Skippable)
	if line, err := lines.Line(); err != nil || string(line) != "It is split , see ." || !lines.survey.Tokenized() {
		t.Errorf("got %q, %v", line, err)
	}
	say("This, however, is raw.")
	if line, err := lines.Line(); err != nil || lines.Position().Line != 2 || lines.survey.Tokenized() {
		t.Errorf("got %q, %v", line, err)
	}
	writer.Close()
	if _, err := lines.Line(); err != io.EOF {
		t.Errorf("got %v at the end", err)
	}
}
