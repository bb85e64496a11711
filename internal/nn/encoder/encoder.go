// Package encoder runs a pretrained transformer, BERT (Devlin and others 2019) or XLM-RoBERTa (Conneau and others
// 2020), to give each word of a sentence a vector. The two differ only in their tokenizers and in where positions start.
//
// forward.go is the method. reader.go brings sentences to it, and the other files find, check and load the weights.
package encoder

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime"
	"sync"

	"treegraft/internal/nn/matrix"
	"treegraft/internal/nn/pieces"
)

// Precision is how the encoder's large products are computed.
type Precision int

const (
	// Fast multiplies 8-bit integers, where the processor can.
	Fast Precision = iota
	// Float32 computes what the transformers library does.
	Float32
)

// precisionVariable, in the environment, overrides Fast.
const precisionVariable = "TREEGRAFT_PRECISION"

// Options say how to open an encoder. The zero value gives the defaults.
type Options struct {
	// Layers is how many layers to run, by default two thirds of them. Syntax is clearest there, and the rest cost time.
	Layers int
	// Pooled is how many of those, from the last, a word's vector is the mean of. The default is 3.
	Pooled    int
	Precision Precision
	// Hash, if it is set, is what the encoder's Hash must be.
	Hash string
	// Jobs is the number of goroutines that load the weights, by default one for each core.
	Jobs int
	// Log hears of downloads and of doubts, and Progress of a download's bytes, with a total of -1 if that is
	// unknown. Both may be nil.
	Log      func(message string)
	Progress func(file string, done, total int64)
}

const defaultPooled = 3

var (
	// ErrMissing is wrapped by the error for an encoder that is neither on the disk nor to be had from the Hub.
	ErrMissing = errors.New("cannot find the encoder")
	// ErrDifferent is wrapped by the error for an encoder whose hash is not the one expected.
	ErrDifferent = errors.New("not the encoder that the model was trained with")
)

// An Encoder is loaded weights and their tokenizer. Any number of goroutines may use it, each through its own Reader.
type Encoder struct {
	name, hash string
	config     config
	tokenizer  *pieces.Tokenizer
	tensors    *tensors
	embeddings embeddings
	layers     []layer
	pooled     int
}

// Open loads the encoder in a folder or, if there is no such folder, the one of that name on the Hugging Face Hub.
// It uses the network only if the Hub's cache lacks the encoder.
func Open(name string, o Options) (*Encoder, error) {
	switch setting := os.Getenv(precisionVariable); setting {
	case "float32":
		o.Precision = Float32
	case "", "int8":
	default:
		return nil, fmt.Errorf("%s is %q; it may be int8 or float32", precisionVariable, setting)
	}
	if o.Jobs <= 0 {
		o.Jobs = runtime.GOMAXPROCS(0)
	}
	if isFolder(name) {
		return openFolder(name, o)
	}
	return openFromHub(name, o)
}

// load reads the files of an encoder that has been found.
func load(name string, f files, o Options) (e *Encoder, err error) {
	tensors, err := openTensors(f.weights)
	if err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			tensors.close()
		}
	}()
	e = &Encoder{name: name, config: f.config, tensors: tensors}
	if err := tensors.check(e.config); err != nil {
		return nil, err
	}
	layers := cmp.Or(o.Layers, (2*e.Depth()+2)/3)
	e.pooled = cmp.Or(o.Pooled, min(defaultPooled, layers))

	// The tokenizer is slow to read and does not divide among cores, so the weights are dealt with meanwhile.
	var tokenizerErr error
	var reading sync.WaitGroup
	reading.Go(func() { e.tokenizer, tokenizerErr = f.tokenizer.read() })
	weightsDigest, err := tensors.digest(e.config, o.Jobs)
	layersErr := e.loadWeights(layers, o)
	reading.Wait()
	if err := cmp.Or(err, tokenizerErr); err != nil {
		return nil, err
	}
	// That it is the wrong encoder explains any other misfit, and so is said first.
	e.hash = identity(e.config, e.tokenizer, weightsDigest)
	if o.Hash != "" && o.Hash != e.hash {
		return nil, fmt.Errorf("%s is %w: its hash is %.12s, not %.12s", name, ErrDifferent, e.hash, o.Hash)
	}
	if err := cmp.Or(layersErr, e.checkVocabulary(f.tokenizer.path, o.Log)); err != nil {
		return nil, err
	}
	if e.quantized() {
		if err := e.centre(o); err != nil {
			return nil, err
		}
	}
	return e, nil
}

// checkVocabulary compares the number of pieces with that of their embeddings. Some encoders have a few embeddings to
// spare. Many to spare is allowed, but is the only sign that a vocab.txt has been cut short.
func (e *Encoder) checkVocabulary(path string, log func(string)) error {
	have, room := e.tokenizer.Size(), e.config.Pieces
	if have > room {
		return fmt.Errorf("%s has %d pieces, but the weights have only %d; they are not of one encoder", path, have, room)
	}
	if have < room-room/20 && log != nil {
		log(fmt.Sprintf("%s has only %d pieces, but the weights have %d; it may be cut short", path, have, room))
	}
	return nil
}

// Name is the encoder's name on the Hub, or the absolute path of its folder.
func (e *Encoder) Name() string { return e.name }

// Hash identifies the encoder's settings, tokenizer and weights, in hexadecimal. It does not depend on the Options.
func (e *Encoder) Hash() string { return e.hash }

// Width is the length of a word's vector.
func (e *Encoder) Width() int { return e.config.Width }

// Depth is the number of layers that the encoder has.
func (e *Encoder) Depth() int { return e.config.Layers }

// Layers is the number of layers in use.
func (e *Encoder) Layers() int { return len(e.layers) }

// Pooled is the number of layers that a word's vector is the mean of.
func (e *Encoder) Pooled() int { return e.pooled }

// Pieces is the number of pieces that the tokenizer cuts a word into, which may be 0.
func (e *Encoder) Pieces(word string) int { return len(e.tokenizer.Append(nil, word)) }

// Arithmetic names how the vectors are rounded. Encoders that agree in it, and in Hash, Layers and Pooled, give
// the same bits. All the assembly kernels of one processor family do.
func (e *Encoder) Arithmetic() string {
	numbers, code := "float32", "assembly"
	if e.quantized() {
		numbers = "int8"
	}
	if matrix.Kernel() == matrix.Kernels()[0] {
		code = "portable"
	}
	return numbers + " " + code + " " + runtime.GOARCH
}

func (e *Encoder) quantized() bool { return e.layers[0].project.weights.Quantized() }

// Tokenizer is what cuts words into pieces for the encoder.
func (e *Encoder) Tokenizer() *pieces.Tokenizer { return e.tokenizer }

// Close closes the files of the weights. No Reader may be used after it.
func (e *Encoder) Close() error { return e.tensors.close() }
