// Package describe says what a model file is, whichever tool wrote it and in whichever format.
package describe

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"treegraft/internal/model"
	"treegraft/lib/aligner"
	"treegraft/lib/graph"
	"treegraft/lib/neural"
	"treegraft/lib/tagger"
	"treegraft/lib/tokenizer"
	"treegraft/lib/transition"
)

// Info is all that is known of a model.
type Info struct {
	Kind   string `json:"kind"`
	Format int    `json:"format"`
	// Bytes is the model's size, without any compression of the whole file.
	Bytes int `json:"bytes"`
	model.Description
}

// Read describes the model in r. A new one holds its description, and an old one is loaded and asked.
func Read(r io.Reader) (Info, error) {
	var file bytes.Buffer // since a pipe cannot be read twice
	summary, err := model.Summarize(io.TeeReader(r, &file))
	if err != nil {
		return Info{}, err
	}
	info := Info{Kind: summary.Kind, Format: summary.Version, Bytes: file.Len()}
	if summary.Description != nil {
		info.Description = *summary.Description
	} else {
		m, err := load(summary.Kind, &file)
		if err != nil {
			return Info{}, err
		}
		info.Description = m.Describe()
	}
	info.Tags = slices.Sorted(slices.Values(info.Tags))
	info.Labels = slices.Sorted(slices.Values(info.Labels))
	return info, nil
}

func load(kind string, r io.Reader) (interface{ Describe() model.Description }, error) {
	switch kind {
	case "fmalt":
		return transition.Load(r, 0)
	case "fmst":
		return graph.Load(r)
	case "fnet":
		return neural.Load(r)
	case "ftag":
		return tagger.Load(r)
	case "ftok":
		return tokenizer.Load(r)
	case "symalign":
		return aligner.Load(r)
	}
	return nil, fmt.Errorf("this is a model for %q, which this release does not have; upgrade treegraft", kind)
}
