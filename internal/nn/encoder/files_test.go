package encoder

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"treegraft/internal/nn/encoder/encodertest"
	"treegraft/internal/nn/matrix"
)

func wantError(t *testing.T, name string, o Options, want string) error {
	t.Helper()
	e, err := Open(name, o)
	if err == nil {
		e.Close()
	}
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, without %q", err, want)
	}
	return err
}

func check(err error) { must(0, err) }

// change rewrites a file, or deletes it if the edit gives nil.
func change(dir, file string, edit func([]byte) []byte) {
	path := filepath.Join(dir, file)
	old, _ := os.ReadFile(path)
	if content := edit(old); content != nil {
		check(os.WriteFile(path, content, 0o666))
	} else {
		check(os.Remove(path))
	}
}

func replacing(old, new string) func([]byte) []byte {
	return func(data []byte) []byte { return bytes.Replace(data, []byte(old), []byte(new), 1) }
}

func with(content string) func([]byte) []byte { return func([]byte) []byte { return []byte(content) } }
func deleting([]byte) []byte                  { return nil }

func TestBrokenEncodersAreRefused(t *testing.T) {
	firstNumber := func(data []byte) []byte { return data[lengthSize+binary.LittleEndian.Uint64(data):] }
	for _, c := range []struct {
		file string
		edit func([]byte) []byte
		want string
	}{
		{configFile, deleting, "there is no config.json"},
		{configFile, with("{"), "config.json: not an encoder's settings"},
		{configFile, with(`{"model_type": "gpt2", "hidden_size": null}`), `(model_type) is "gpt2"`},
		{configFile, replacing(`"gelu"`, `"relu"`), "only gelu"},
		{configFile, replacing(`{`, `{"position_embedding_type": "relative_key",`), "only absolute"},
		{configFile, replacing(`{`, `{"is_decoder": true,`), "only encoders"},
		{configFile, replacing(`heads":4`, `heads":0`), "0 cannot be a size"},
		{configFile, replacing(`heads":4`, `heads":5`), "not a multiple"},
		{configFile, replacing(`layers":3`, `layers":4`), "no tensor encoder.layer.3."},
		{configFile, replacing(`size":32`, `size":16000000`), "but config.json implies"},
		{configFile, replacing(`layers":3`, `layers":2000`), "the limit is 1024"},
		{configFile, with(`{"model_type": "xlm-roberta", "pad_token_id": -5}`), "pad_token_id is -5"},
		{configFile, with(`{"model_type": "bert", "max_position_embeddings": 2}`), "no room for a word"},
		{configFile, with(`{"model_type": "bert", "layer_norm_eps": 0}`), "not positive"},
		{tokenizerFile, deleting, "there is no tokenizer.json"},
		{tokenizerFile, with(lfsPointer + ".github.com/spec/v1\n"), "git lfs pull"},
		{tokenizerFile, replacing(`"vocab":{`, `"vocab":{"more":500,`), "not of one encoder"},
		{weightsFile, deleting, "there is no model.safetensors"},
		{weightsFile, with(""), "too short"},
		{weightsFile, with(lfsPointer + ".github.com/spec/v1\n"), "git lfs pull"},
		{weightsFile, with("\xff\xff\xff\xff\xff\xff\xff\xff{}"), "header claims 18446744073709551615 bytes"},
		{weightsFile, func(data []byte) []byte { return data[:100] }, "ends within its header"},
		{weightsFile, func(data []byte) []byte { return data[:len(data)-1] }, "cut short"},
		{weightsFile, func(data []byte) []byte { return append(data, 0) }, "follow its last tensor"},
		{weightsFile, replacing(`{"`, `["`), "header is corrupt"},
		{weightsFile, replacing(`[0,`, `[4,`), "does not start where"},
		{weightsFile, replacing(`"F32"`, `"I32"`), "only F32, F16 and BF16"},
		{weightsFile, replacing(`"F32"`, `"F16"`), "but its shape takes"},
		{weightsFile, func(data []byte) []byte {
			numbers := firstNumber(data)
			binary.LittleEndian.PutUint32(numbers[len(numbers)-4:], math.Float32bits(float32(math.NaN())))
			return data
		}, "not a finite number"},
	} {
		dir := encodertest.Dir(t, encodertest.BERT, 1)
		change(dir, c.file, c.edit)
		wantError(t, dir, Options{Layers: encodertest.Layers}, c.want)
	}
}

func TestAHugeTokenizerIsRefusedUnread(t *testing.T) {
	dir := encodertest.Dir(t, encodertest.BERT, 1)
	check(os.Truncate(filepath.Join(dir, tokenizerFile), 128<<20+1))
	wantError(t, dir, Options{}, "the limit is 134217728")
}

func TestWhatIsNotAnEncoderIsRefused(t *testing.T) {
	dir := encodertest.Dir(t, encodertest.BERT, 1)
	wantError(t, dir, Options{Layers: 4}, "which has 3")
	wantError(t, dir, Options{Layers: 1, Pooled: 2}, "2 layers out of 1")
	wantError(t, filepath.Join(dir, weightsFile), Options{}, "that is a file")
	if err := wantError(t, filepath.Join(dir, "gone"), Options{}, "gone"); !errors.Is(err, ErrMissing) {
		t.Errorf("%v is not ErrMissing", err)
	}
	check(os.Rename(filepath.Join(dir, weightsFile), filepath.Join(dir, "pytorch_model.bin")))
	wantError(t, dir, Options{}, "pickle")
}

func TestAVocabularyThatSeemsCutIsWarnedOf(t *testing.T) {
	dir, warning := encodertest.Dir(t, encodertest.BERT, 1), ""
	options := Options{Log: func(message string) { warning = message }}
	if open(t, dir, options); warning != "" {
		t.Errorf("a sound encoder gives the warning %q", warning)
	}
	change(dir, tokenizerFile, deleting)
	change(dir, vocabularyFile, with("[PAD]\r\n[UNK]\r\n[CLS]\r\n[SEP]\r\na"))
	if open(t, dir, options); !strings.Contains(warning, "only 5 pieces") {
		t.Errorf("the warning is %q", warning)
	}
}

func TestWeightsThatBreakWhileInUseGiveAnError(t *testing.T) {
	dir := encodertest.Dir(t, encodertest.BERT, 1)
	r := open(t, dir, Options{}).NewReader()
	check(os.Truncate(filepath.Join(dir, weightsFile), 10))
	if err := r.Read([][]string{{"a"}}, new(matrix.Matrix)); err == nil || !strings.Contains(err.Error(), weightsFile) {
		t.Errorf("the error is %v", err)
	}
}

// resave writes an encoder's weights again, as the tensors and the files that edit chooses.
func resave(dir string, edit func(t *tensor, data []byte) (file string, newData []byte)) {
	old := must(os.Open(filepath.Join(dir, weightsFile)))
	headers, contents, index := map[string]map[string]tensor{}, map[string][]byte{}, map[string]string{}
	for _, t := range must(readHeader(old)) {
		file, data := edit(&t, must(io.ReadAll(t.bytes())))
		if headers[file] == nil {
			headers[file] = map[string]tensor{}
		}
		t.Offsets = [2]int64{int64(len(contents[file])), int64(len(contents[file]) + len(data))}
		headers[file][t.name], contents[file], index[t.name] = t, append(contents[file], data...), file
	}
	old.Close()
	change(dir, weightsFile, deleting)
	for file, header := range headers {
		text := must(json.Marshal(header))
		length := binary.LittleEndian.AppendUint64(nil, uint64(len(text)))
		change(dir, file, with(string(length)+string(text)+string(contents[file])))
	}
	if len(headers) > 1 {
		change(dir, shardsFile, with(string(must(json.Marshal(map[string]any{"weight_map": index})))))
	}
}

func TestHalfPrecisionWeightsGiveTheSameVectors(t *testing.T) {
	sentence := []string{"some", "old", "trees"}
	want := read(t, open(t, encodertest.Dir(t, encodertest.BERT, 1), Options{}).NewReader(), sentence)
	for kind, narrow := range map[string]func(bits uint32) uint32{
		"BF16": func(bits uint32) uint32 { return bits >> 16 },
		"F16": func(bits uint32) uint32 {
			return bits>>31<<15 | math.Float32bits(math.Float32frombits(bits)*0x1p-112)>>13&0x7fff
		},
	} {
		dir := encodertest.Dir(t, encodertest.BERT, 1)
		resave(dir, func(t *tensor, data []byte) (_ string, halves []byte) {
			for t.Type = kind; len(data) > 0; data = data[4:] {
				halves = binary.LittleEndian.AppendUint16(halves, uint16(narrow(binary.LittleEndian.Uint32(data))))
			}
			return weightsFile, halves
		})
		if d := distance(read(t, open(t, dir, Options{}).NewReader(), sentence), want); d != 0 {
			t.Errorf("%s is off by %v", kind, d)
		}
	}
}

func TestTheEdgesOfFloat16(t *testing.T) {
	for half, want := range map[uint16]float64{
		0x0001: 0x1p-24, 0x83ff: -1023 * 0x1p-24, 0x0400: 0x1p-14, 0x7bff: 65504, 0xfc00: math.Inf(-1),
	} {
		if got := math.Float32frombits(widenHalf(half)); float64(got) != want {
			t.Errorf("%#x is %v, not %v", half, got, want)
		}
	}
}

// Models store the hash, so it may never change.
func TestHashesStayAsReleased(t *testing.T) {
	for architecture, want := range map[encodertest.Architecture]string{
		encodertest.BERT:       "155e0cd38fcb81d7555a916b24813c6af6fee6d8eb33e586804eeb3c878b126e",
		encodertest.XLMRoberta: "8c45eb0792658e9ccef2b9a46830c50e1ad91dfaffb38f4a5910904290370bff",
	} {
		if got := open(t, encodertest.Dir(t, architecture, 1), Options{}).Hash(); got != want {
			t.Errorf("the hash of %s is %s", architecture, got)
		}
	}
}

func TestACopySavedInAnotherWayIsTheSameEncoder(t *testing.T) {
	dir := encodertest.Dir(t, encodertest.BERT, 1)
	hash := open(t, dir, Options{Layers: 1, Precision: Float32}).Hash()
	copied := encodertest.Dir(t, encodertest.BERT, 1)
	renamer := strings.NewReplacer("bert.", "", "LayerNorm.weight", "LayerNorm.gamma", "LayerNorm.bias", "LayerNorm.beta")
	resave(copied, func(t *tensor, data []byte) (string, []byte) {
		t.name = renamer.Replace(t.name)
		return []string{"first.safetensors", "second.safetensors"}[len(t.name)%2], data
	})
	change(copied, configFile, replacing("{", "\ufeff{\r\n\"transformers_version\": \"9\","))
	open(t, copied, Options{Hash: hash})

	change(copied, shardsFile, replacing("first", "../first"))
	wantError(t, copied, Options{}, "not a file in the same folder")
}

func flipOneBit(data []byte) []byte {
	data[len(data)-4] ^= 1 // in the last layer, which is not even in use
	return data
}

func TestAnyChangeMakesADifferentEncoder(t *testing.T) {
	hash := open(t, encodertest.Dir(t, encodertest.BERT, 1), Options{}).Hash()
	for file, edit := range map[string]func([]byte) []byte{
		weightsFile:   flipOneBit,
		configFile:    replacing(`heads":4`, `heads":2`),
		tokenizerFile: replacing(`"lowercase":false`, `"lowercase":true`),
	} {
		dir := encodertest.Dir(t, encodertest.BERT, 1)
		change(dir, file, edit)
		if err := wantError(t, dir, Options{Hash: hash}, hash[:12]); !errors.Is(err, ErrDifferent) {
			t.Errorf("with another %s the error is %v", file, err)
		}
	}
}

func TestTheDigestIsKeptUntilTheFileIsWritten(t *testing.T) {
	defer func(size int64) { smallestMemoized = size }(smallestMemoized)
	smallestMemoized = 0
	dir := encodertest.Dir(t, encodertest.BERT, 1)
	hashAt := func(written time.Time) string {
		check(os.Chtimes(filepath.Join(dir, weightsFile), written, written))
		return open(t, dir, Options{}).Hash()
	}
	yesterday := time.Now().Add(-24 * time.Hour)
	before := hashAt(yesterday)
	change(dir, weightsFile, flipOneBit)
	if hashAt(yesterday) != before {
		t.Error("the weights were hashed again, though their size and time were the same")
	}
	if hashAt(yesterday.Add(time.Minute)) == before {
		t.Error("a file that was written since kept its old hash")
	}
}

func FuzzWeights(f *testing.F) {
	dir := encodertest.Dir(f, encodertest.BERT, 1)
	weights := must(os.ReadFile(filepath.Join(dir, weightsFile)))
	end := lengthSize + binary.LittleEndian.Uint64(weights)
	f.Add(must(os.ReadFile(filepath.Join(dir, configFile))), weights[:end])
	f.Fuzz(func(t *testing.T, config, header []byte) {
		change(dir, configFile, with(string(config)+" "))
		change(dir, weightsFile, with(string(header)+string(weights[end:])))
		if e, err := Open(dir, Options{}); err == nil {
			defer e.Close()
			if rows := read(t, e.NewReader(), []string{"a", "tree"}); len(rows) != 2 {
				t.Errorf("two words have %d vectors", len(rows))
			}
		}
	})
}
