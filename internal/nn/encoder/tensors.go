package encoder

import (
	"errors"
	"fmt"
	"os"
	"strings"
)

// tensors are those of all the files of an encoder, by the names that transformers gives them in a bare encoder.
type tensors struct {
	files  []*os.File
	byName map[string]tensor
}

// The names of the tensors, less ".weight" or ".bias". Those of a layer follow layerPrefix.
const (
	pieceEmbeddings    = "embeddings.word_embeddings"
	positionEmbeddings = "embeddings.position_embeddings"
	segmentEmbeddings  = "embeddings.token_type_embeddings"
	embeddingsNorm     = "embeddings.LayerNorm"

	queryDense    = "attention.self.query"
	keyDense      = "attention.self.key"
	valueDense    = "attention.self.value"
	mergeDense    = "attention.output.dense"
	attentionNorm = "attention.output.LayerNorm"
	expandDense   = "intermediate.dense"
	contractDense = "output.dense"
	forwardNorm   = "output.LayerNorm"

	weight, bias = ".weight", ".bias"
)

func layerPrefix(i int) string { return fmt.Sprintf("encoder.layer.%d.", i) }

// oldNames are those that checkpoints converted from TensorFlow still have.
var oldNames = strings.NewReplacer(".gamma", weight, ".beta", bias)

func openTensors(paths []string) (*tensors, error) {
	all := &tensors{byName: map[string]tensor{}}
	for _, path := range paths {
		if err := all.add(path); err != nil {
			all.close()
			return nil, err
		}
	}
	return all, nil
}

func (all *tensors) add(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	all.files = append(all.files, file)
	list, err := readHeader(file)
	if err != nil {
		return fmt.Errorf("%s: %w; replace the file", path, err)
	}
	for _, t := range list {
		// An encoder that was saved with a task on top has its own tensors under a prefix.
		name := strings.TrimPrefix(strings.TrimPrefix(t.name, "bert."), "roberta.")
		all.byName[oldNames.Replace(name)] = t
	}
	return nil
}

func (all *tensors) close() error {
	var errs []error
	for _, file := range all.files {
		errs = append(errs, file.Close())
	}
	return errors.Join(errs...)
}

type namedShape struct {
	name  string
	shape []int
}

// expected lists all the tensors of an encoder. A dense layer's weights have a row for each output.
func (c config) expected() []namedShape {
	list := []namedShape{
		{pieceEmbeddings + weight, []int{c.Pieces, c.Width}},
		{positionEmbeddings + weight, []int{c.Positions, c.Width}},
		{segmentEmbeddings + weight, []int{c.Segments, c.Width}},
	}
	add := func(name string, shape ...int) {
		list = append(list, namedShape{name + weight, shape}, namedShape{name + bias, shape[:1]})
	}
	add(embeddingsNorm, c.Width)
	for i := range c.Layers {
		prefix := layerPrefix(i)
		for _, name := range []string{queryDense, keyDense, valueDense, mergeDense} {
			add(prefix+name, c.Width, c.Width)
		}
		add(prefix+attentionNorm, c.Width)
		add(prefix+expandDense, c.Inner, c.Width)
		add(prefix+contractDense, c.Width, c.Inner)
		add(prefix+forwardNorm, c.Width)
	}
	return list
}

// check makes sure that every tensor is there as the settings imply. After it, no size in them is beyond the files' own.
func (all *tensors) check(c config) error {
	for _, want := range c.expected() {
		t, found := all.byName[want.name]
		if !found {
			return fmt.Errorf("%s: there is no tensor %s, which config.json implies", all.files[0].Name(), want.name)
		}
		if err := t.check(want.shape); err != nil {
			return err
		}
	}
	return nil
}
