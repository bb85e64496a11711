package parser

import (
	"fmt"
	"slices"

	"treegraft/internal/model"
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// optionalInputs names the columns that a model reads only if its training trees had them.
var optionalInputs = []struct {
	column columns
	name   string
}{{hasFine, "fine tags"}, {hasLemma, "lemmas"}, {hasFeats, "features"}}

// Describe says what the model is, and what it was trained on.
func (m *Model) Describe() model.Description {
	about := model.Description{Needs: []string{"words"}, Gives: []string{"heads", "labels"}, Trained: m.trained}
	if method, ok := m.Attacher.(fmt.Stringer); ok {
		about.Method = method.String()
	}
	if m.columns&hasForm == 0 {
		about.Method += ", delexicalized"
	}
	about.Tags = slices.DeleteFunc(slices.Clone(m.tags), func(tag string) bool { return tag == conll.None })
	if len(about.Tags) > 0 {
		about.Needs = append(about.Needs, "tags")
	}
	for _, input := range optionalInputs {
		if m.columns&input.column != 0 {
			about.Needs = append(about.Needs, input.name)
		}
	}
	for _, name := range m.labeller.names {
		if label := tree.Unmarked(name); !slices.Contains(about.Labels, label) {
			about.Labels = append(about.Labels, label)
		}
	}
	return about
}
