package check

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"treegraft/internal/model"
	"treegraft/lib/neural"
)

// A teacher is a model for many languages. Its corpus has only the names of its tags and labels.
// Whether it reads a language is for fnet judge to say.
type teacher struct {
	corpus
	hasEncoder bool
}

// readTeacher returns nil if none is named.
func (r *run) readTeacher() (*teacher, error) {
	if r.Teacher == "" {
		return nil, nil
	}
	about, err := loadAndCopy(r, r.Teacher, "teacher.model", describeNetwork)
	if err != nil {
		return nil, err
	}
	if slices.Contains(about.Needs, "tags") {
		return nil, whole(r.Teacher).Fatalf("this model needs tags, and a teacher must work from the words alone; " +
			"train one without --use-tags or --delexicalize")
	}
	isEncoder := func(need string) bool { return strings.HasPrefix(need, "the encoder") }
	return &teacher{namesOf(r.Teacher, "teacher", about.Tags, about.Labels), slices.ContainsFunc(about.Needs, isEncoder)}, nil
}

// describeNetwork loads an fnet model only if it must, since loading a teacher may download its encoder.
func describeNetwork(in io.Reader) (model.Description, error) {
	var file bytes.Buffer
	summary, err := model.Summarize(io.TeeReader(in, &file))
	if err != nil {
		return model.Description{}, err
	}
	if summary.Kind == "fnet" && summary.Description != nil {
		return *summary.Description, nil
	}
	m, err := neural.Load(&file)
	if err != nil {
		return model.Description{}, err
	}
	return m.Describe(), nil
}
