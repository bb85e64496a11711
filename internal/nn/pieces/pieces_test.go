package pieces

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func testdata(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func parse(name string, data []byte) (*Tokenizer, error) {
	switch filepath.Ext(name) {
	case ".json":
		return FromJSON(data)
	case ".model":
		return FromSentencePiece(data)
	}
	return FromVocabulary(data, nil)
}

func open(t *testing.T, name string) *Tokenizer {
	t.Helper()
	tokenizer, err := parse(name, testdata(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return tokenizer
}

// testdata/record.py made the tokenizers and the table.
func TestPiecesAreHuggingFaces(t *testing.T) {
	var table [][]string
	for line := range strings.Lines(string(testdata(t, "expected.tsv"))) {
		table = append(table, strings.Split(strings.TrimRight(line, "\r\n"), "\t"))
	}
	for column := 1; column < len(table[0]); column++ {
		name := table[0][column]
		tokenizer := open(t, name)
		for _, row := range table[1:] {
			var word string
			if err := json.Unmarshal([]byte(row[0]), &word); err != nil {
				t.Fatal(err)
			}
			// What is in the slice already must not run together with the word's pieces.
			got := tokenizer.Append([]ID{tokenizer.Unknown}, word)[1:]
			if want := "[" + row[column] + "]"; fmt.Sprint(got) != want {
				t.Errorf("%s cuts %s into %v, not %s", name, row[0], got, want)
			}
		}
	}
}

func TestSpecialPieces(t *testing.T) {
	for name, want := range map[string][3]ID{
		"sentencepiece.bpe.model": {0, 2, 3}, "unigram.json": {0, 2, 3}, "vocab.txt": {2, 3, 1}, "wordpiece.json": {2, 3, 1},
	} {
		tokenizer := open(t, name)
		if got := [3]ID{tokenizer.Start, tokenizer.End, tokenizer.Unknown}; got != want {
			t.Errorf("%s: the start, end and unknown pieces are %v, not %v", name, got, want)
		}
	}
}

func TestUnigramFindsTheLikeliestCut(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	randomText := func(n int) (text string) {
		for range n {
			text += []string{"a", "б"}[rng.IntN(2)]
		}
		return text
	}
	for range 200 {
		vocabulary := []piece{{"?", 0}, {"a", -3}, {"б", -3}}
		for range 8 {
			vocabulary = append(vocabulary, piece{randomText(2 + rng.IntN(3)), -10 * rng.Float64()})
		}
		model := newUnigram(vocabulary, 0)
		var best func(text string) float64
		best = func(text string) float64 {
			if text == "" {
				return 0
			}
			score := math.Inf(-1)
			for start, id := range model.ids {
				if rest, fits := strings.CutPrefix(text, start); fits {
					score = max(score, vocabulary[id].score+best(rest))
				}
			}
			return score
		}
		text := randomText(1 + rng.IntN(8))
		var joined piece
		for _, id := range model.cut(nil, text) {
			joined = piece{joined.text + vocabulary[id].text, joined.score + vocabulary[id].score}
		}
		if joined.text != text || math.Abs(joined.score-best(text)) > 1e-9 {
			t.Fatalf("%s is cut as %v, but the best score is %v", text, joined, best(text))
		}
	}
}

func TestDigestIsOfTheTokenizerAndNotOfItsFile(t *testing.T) {
	cased, err := FromVocabulary(testdata(t, "vocab.txt"), []byte(`{"do_lower_case": false}`))
	if err != nil {
		t.Fatal(err)
	}
	if cased.Digest() != open(t, "wordpiece.json").Digest() {
		t.Error("vocab.txt differs from its tokenizer.json")
	}
	if open(t, "sentencepiece.bpe.model").Digest() != open(t, "unigram.json").Digest() {
		t.Error("the SentencePiece model differs from its tokenizer.json")
	}
	if cased.Digest() == open(t, "vocab.txt").Digest() {
		t.Error("lower-casing makes no difference")
	}
}

func TestWhatCannotBeFollowedExactlyIsRefused(t *testing.T) {
	const model = `"model": {"type": "Unigram", "unk_id": 0, "vocab": [["<unk>", 0], ["<s>", 0], ["</s>", 0]]}`
	const unknownEnds = `"post_processor": {"single": [{"SpecialToken": {"id": "x"}}], "special_tokens": {"x": {"ids": [1, 9]}}}`
	sentencePiece := string(testdata(t, "sentencepiece.bpe.model"))
	for _, c := range []struct{ name, content, want string }{
		{".json", `{"model": {"vocab": {}, "merges": []}}`, "is BPE"},
		{".json", `{"model": {"type": "Unigram", "byte_fallback": true}}`, "byte_fallback"},
		{".json", `{"model": {"unk_id": 1, "vocab": [["a", 0]]}}`, "no piece for unknown text"},
		{".json", `{"model": {"unk_id": 0, "vocab": [["a", "b"]]}}`, "entry 0"},
		{".json", `{"model": {"unk_id": 0, "vocab": [["a", 0]]}}`, "neither <s>"},
		{".json", `{"model": {"type": "WordPiece", "vocab": {"a": 2000000000}}}`, "has the ID"},
		{".json", `{"normalizer": {"type": "Nmt"}, ` + model + `}`, `"Nmt" is not supported`},
		{".json", `{"normalizer": {"type": "Precompiled", "precompiled_charsmap": "/////w=="}, ` + model + `}`, "corrupt"},
		{".json", `{"pre_tokenizer": {"type": "ByteLevel"}, ` + model + `}`, `"ByteLevel" is not supported`},
		{".json", `{"normalizer": {"type": "Precompiled", "precompiled_charsmap": "AA=="}, ` + model + `}`, "corrupt"},
		{".json", `{"model": {"type": "WordPiece", "unk_token": "?", "vocab": {"a": 0}}}`, "no piece for unknown text"},
		{".json", `{"added_tokens": [{"id": -1, "content": "a"}], ` + model + `}`, "negative ID"},
		{".json", `{` + unknownEnds + `, ` + model + `}`, "go around a sentence are not in the vocabulary"},
		{".json", `<html>`, "not a tokenizer"},
		{".model", sentencePiece[:len(sentencePiece)-1], "cut short"},
		{".model", sentencePiece + "\x12\x02\x18\x02", "not of the type unigram"},
		{".model", sentencePiece + "\x12\x03\x98\x02\x01", "with byte_fallback"},
		{".model", "", "do not start with <unk>"},
		{".txt", "a\nb\n", "no line [UNK]"},
	} {
		if _, err := parse(c.name, []byte(c.content)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("for %.60q the error is %v, without %q", c.content, err, c.want)
		}
	}
}

func FuzzTokenizer(f *testing.F) {
	for _, name := range []string{"sentencepiece.bpe.model", "unigram-other.json", "wordpiece.json", "vocab.txt"} {
		f.Add(name, testdata(f, name), "the ﬁne\xff <s>sand")
	}
	f.Fuzz(func(t *testing.T, name string, data []byte, word string) {
		tokenizer, err := parse(name, data)
		if err != nil {
			return
		}
		ids := tokenizer.Append([]ID{tokenizer.Start, tokenizer.End, tokenizer.Unknown}, word)
		if slices.Min(ids) < 0 || int(slices.Max(ids)) >= tokenizer.Size() {
			t.Errorf("%v are not all among %d pieces", ids, tokenizer.Size())
		}
	})
}
