package encoder

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"treegraft/internal/nn/pieces"
)

// The files of an encoder, as transformers names them.
const (
	configFile        = "config.json"
	weightsFile       = "model.safetensors"
	shardsFile        = "model.safetensors.index.json"
	tokenizerFile     = "tokenizer.json"
	sentencePieceFile = "sentencepiece.bpe.model" // a Unigram model, whatever the name says
	vocabularyFile    = "vocab.txt"
	vocabularyOptions = "tokenizer_config.json"
	pickleFile        = "pytorch_model.bin"
	pickleShardsFile  = "pytorch_model.bin.index.json"
)

// A source is a place that may have an encoder's files: a folder, or a repository on the Hub.
type source interface {
	// find returns the path of a file on the disk, or "" if there is no such file. What it has to download must pass check.
	find(file string, check func(path string) error) (string, error)
	has(file string) bool
}

// files are what an encoder is loaded from.
type files struct {
	config    config
	tokenizer tokenizerFiles
	weights   []string
}

// A lackError says which part of an encoder a source does not have.
type lackError string

func (e lackError) Error() string { return string(e) }

const (
	errNoConfig    lackError = "there is no " + configFile
	errNoTokenizer lackError = "there is no " + tokenizerFile + ", " + sentencePieceFile + " or " + vocabularyFile
	errNoWeights   lackError = "there is no " + weightsFile
	errOnlyPickle  lackError = "its weights are only in pytorch_model.bin, a Python pickle, which could run any code " +
		"and is not read; save them as safetensors with transformers' save_pretrained, and name that folder"
)

// locate finds an encoder's files. The small ones come first, so that an encoder that cannot be used is refused
// before its weights are downloaded.
func locate(s source) (f files, err error) {
	path, err := s.find(configFile, checkWith(parseConfig))
	if err != nil {
		return f, err
	}
	if path == "" {
		return f, errNoConfig
	}
	if f.config, err = parseFile(path, parseConfig); err != nil {
		return f, fmt.Errorf("%s: %w", path, err)
	}
	f.tokenizer, err = locateTokenizer(s)
	if err != nil {
		return f, err
	}
	switch {
	case f.tokenizer.path != "":
		f.weights, err = locateWeights(s)
		return f, err
	case hasPickle(s) && !s.has(weightsFile) && !s.has(shardsFile):
		return f, errOnlyPickle // the greater obstacle
	}
	return f, errNoTokenizer
}

func hasPickle(s source) bool { return s.has(pickleFile) || s.has(pickleShardsFile) }

type tokenizerFiles struct {
	path  string
	parse func([]byte) (*pieces.Tokenizer, error)
}

func (t tokenizerFiles) read() (*pieces.Tokenizer, error) {
	tokenizer, err := parseFile(t.path, t.parse)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", t.path, err)
	}
	return tokenizer, nil
}

// locateTokenizer prefers tokenizer.json, as transformers does. The path is empty if there is no tokenizer.
func locateTokenizer(s source) (t tokenizerFiles, err error) {
	found := func(file string, parse func([]byte) (*pieces.Tokenizer, error)) bool {
		t.parse = parse
		t.path, err = s.find(file, checkWith(parse))
		return t.path != "" || err != nil
	}
	if found(tokenizerFile, pieces.FromJSON) || found(sentencePieceFile, pieces.FromSentencePiece) {
		return t, err
	}
	var options json.RawMessage
	path, err := s.find(vocabularyOptions, checkWith(parseJSON))
	if err != nil {
		return t, err
	}
	if path != "" {
		if options, err = parseFile(path, parseJSON); err != nil {
			return t, fmt.Errorf("%s: %w", path, err)
		}
	}
	found(vocabularyFile, func(data []byte) (*pieces.Tokenizer, error) { return pieces.FromVocabulary(data, options) })
	return t, err
}

func locateWeights(s source) ([]string, error) {
	if path, err := s.find(weightsFile, checkWeights); path != "" || err != nil {
		return []string{path}, err
	}
	index, err := s.find(shardsFile, checkWith(parseShards))
	switch {
	case err != nil:
		return nil, err
	case index == "" && hasPickle(s):
		return nil, errOnlyPickle
	case index == "":
		return nil, errNoWeights
	}
	shards, err := parseFile(index, parseShards)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", index, err)
	}
	paths := make([]string, len(shards))
	for i, shard := range shards {
		if paths[i], err = s.find(shard, checkWeights); err != nil {
			return nil, err
		}
		if paths[i] == "" {
			return nil, lackError(fmt.Sprintf("there is no %s, which %s lists", shard, shardsFile))
		}
	}
	return paths, nil
}

// parseShards lists the files that the weights are divided among.
func parseShards(data []byte) ([]string, error) {
	var index struct {
		Files map[string]string `json:"weight_map"`
	}
	if err := json.Unmarshal(data, &index); err != nil || len(index.Files) == 0 {
		return nil, errors.New("not a list of tensors and their files")
	}
	shards := slices.Compact(slices.Sorted(maps.Values(index.Files)))
	for _, shard := range shards {
		if shard != filepath.Base(shard) || !filepath.IsLocal(shard) {
			return nil, fmt.Errorf("%q is not a file in the same folder", shard)
		}
	}
	return shards, nil
}

func parseJSON(data []byte) (value json.RawMessage, err error) {
	err = json.Unmarshal(data, &value)
	return value, err
}

func checkWeights(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = readHeader(file)
	return err
}

func checkWith[T any](parse func([]byte) (T, error)) func(path string) error {
	return func(path string) error {
		_, err := parseFile(path, parse)
		return err
	}
}

// lfsPointer starts the stub that Git leaves for a large file when Git LFS is not installed.
const lfsPointer = "version https://git-lfs"

var errLFSPointer = errors.New("this is Git LFS's pointer to the file, which `git lfs pull` would fetch")

// parseFile reads any of the files but the weights.
func parseFile[T any](path string, parse func([]byte) (T, error)) (none T, err error) {
	const largest = 128 << 20 // the largest tokenizers have a million pieces, in 60 MB
	file, err := os.Open(path)
	if err != nil {
		return none, errors.Unwrap(err) // the caller names the file
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return none, err
	}
	if info.Size() > largest {
		return none, fmt.Errorf("the file has %d bytes, and the limit is %d", info.Size(), largest)
	}
	data := make([]byte, info.Size())
	if _, err := io.ReadFull(file, data); err != nil {
		return none, err
	}
	if bytes.HasPrefix(data, []byte(lfsPointer)) {
		return none, errLFSPointer
	}
	return parse(bytes.TrimPrefix(data, []byte("\ufeff"))) // an editor's byte order mark
}
