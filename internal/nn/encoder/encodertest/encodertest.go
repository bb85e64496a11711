// Package encodertest writes tiny made-up encoders for tests, in the files that the transformers library reads.
//
// Their weights are random, and their pieces are one or two ASCII characters. None of their widths is a whole block
// of the kernels, and they have so few positions that a sentence of a dozen words needs two windows.
package encodertest

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
)

// An Architecture is a model_type.
type Architecture string

// The architectures that package encoder reads.
const (
	BERT       Architecture = "bert"
	XLMRoberta Architecture = "xlm-roberta"
)

// The sizes of a made-up encoder.
const (
	Width     = 32
	Layers    = 3
	heads     = 4
	inner     = 72
	positions = 48
)

type object = map[string]any

// Dir writes an encoder to a temporary folder, and returns that.
func Dir(t testing.TB, architecture Architecture, seed uint64) string {
	t.Helper()
	dir := t.TempDir()
	if err := Write(dir, architecture, seed); err != nil {
		t.Fatal(err)
	}
	return dir
}

// Write puts an encoder in a folder, which it makes if need be. The same seed always gives the same encoder.
func Write(dir string, architecture Architecture, seed uint64) error {
	tokenizer, pieces := wordPiece()
	prefix, padding := "bert.", 0
	if architecture == XLMRoberta {
		tokenizer, pieces = unigram()
		prefix, padding = "roberta.", 1
	}
	config := object{
		"model_type": architecture, "hidden_size": Width, "num_hidden_layers": Layers, "num_attention_heads": heads,
		"intermediate_size": inner, "max_position_embeddings": positions, "vocab_size": pieces, "type_vocab_size": 2,
		"pad_token_id": padding, "layer_norm_eps": 1e-5, "hidden_act": "gelu",
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	files := map[string][]byte{
		"config.json":       marshal(config),
		"tokenizer.json":    marshal(tokenizer),
		"model.safetensors": weights(prefix, pieces, seed),
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o666); err != nil {
			return err
		}
	}
	return nil
}

func marshal(value object) []byte {
	data, _ := json.Marshal(value) // there is nothing here that JSON cannot hold
	return data
}

// stems are the printable ASCII characters, and the pairs of common letters.
func stems() []string {
	const common = "aeinorstdhl"
	var list []string
	for c := '!'; c <= '~'; c++ {
		list = append(list, string(c))
	}
	for _, first := range common {
		for _, second := range common {
			list = append(list, string(first)+string(second))
		}
	}
	return list
}

func unigram() (tokenizer object, pieces int) {
	vocabulary := [][]any{{"<s>", 0}, {"<pad>", 0}, {"</s>", 0}, {"<unk>", 0}, {"▁", -4}}
	for i, stem := range stems() {
		vocabulary = append(vocabulary, []any{stem, -5 - float64(i%7)/4}, []any{"▁" + stem, -5 - float64(i%5)/4})
	}
	return object{
		"added_tokens": []any{},
		"normalizer":   object{"type": "NFKC"},
		"pre_tokenizer": object{"type": "Sequence", "pretokenizers": []object{
			{"type": "WhitespaceSplit"},
			{"type": "Metaspace", "replacement": "▁", "prepend_scheme": "always"},
		}},
		"post_processor": object{"type": "BertProcessing", "cls": []any{"<s>", 0}, "sep": []any{"</s>", 2}},
		"model":          object{"type": "Unigram", "unk_id": 3, "vocab": vocabulary},
	}, len(vocabulary)
}

func wordPiece() (tokenizer object, pieces int) {
	vocabulary := map[string]int{"[PAD]": 0, "[UNK]": 1, "[CLS]": 2, "[SEP]": 3}
	for _, stem := range stems() {
		next := len(vocabulary)
		vocabulary[stem], vocabulary["##"+stem] = next, next+1
	}
	return object{
		"added_tokens": []any{},
		"normalizer": object{
			"type": "BertNormalizer", "clean_text": true, "handle_chinese_chars": true, "lowercase": false,
		},
		"pre_tokenizer":  object{"type": "BertPreTokenizer"},
		"post_processor": object{"type": "BertProcessing", "cls": []any{"[CLS]", 2}, "sep": []any{"[SEP]", 3}},
		"model": object{
			"type": "WordPiece", "unk_token": "[UNK]", "continuing_subword_prefix": "##",
			"max_input_chars_per_word": 100, "vocab": vocabulary,
		},
	}, len(vocabulary)
}

// weights makes a safetensors file. Every value is a multiple of 1/128 below 2, which float16 and bfloat16 hold exactly.
func weights(prefix string, pieces int, seed uint64) []byte {
	rng := rand.NewPCG(seed, 0)
	header := object{"__metadata__": object{"format": "pt"}}
	var data []byte
	// add draws a tensor's values evenly from within spread 128ths of mean.
	add := func(name string, mean float32, spread uint64, shape ...int) {
		start, count := len(data), 1
		for _, side := range shape {
			count *= side
		}
		for range count {
			x := mean + (float32(rng.Uint64()%(2*spread+1))-float32(spread))/128
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(x))
		}
		header[prefix+name] = object{"dtype": "F32", "shape": shape, "data_offsets": []int{start, len(data)}}
	}
	dense := func(name string, in, out int) {
		add(name+".weight", 0, 28, out, in)
		add(name+".bias", 0, 16, out)
	}
	norm := func(name string) {
		add(name+".LayerNorm.weight", 1, 32, Width)
		add(name+".LayerNorm.bias", 0, 16, Width)
	}
	add("embeddings.word_embeddings.weight", 0, 128, pieces, Width)
	add("embeddings.position_embeddings.weight", 0, 32, positions, Width)
	add("embeddings.token_type_embeddings.weight", 0, 32, 2, Width)
	norm("embeddings")
	for i := range Layers {
		layer := fmt.Sprintf("encoder.layer.%d.", i)
		for _, name := range []string{"self.query", "self.key", "self.value", "output.dense"} {
			dense(layer+"attention."+name, Width, Width)
		}
		norm(layer + "attention.output")
		dense(layer+"intermediate.dense", Width, inner)
		dense(layer+"output.dense", inner, Width)
		norm(layer + "output")
	}
	text := marshal(header)
	file := binary.LittleEndian.AppendUint64(nil, uint64(len(text)))
	return append(append(file, text...), data...)
}
