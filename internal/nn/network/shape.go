package network

import (
	"fmt"

	"treegraft/internal/nn/matrix"
)

// Widths are the sizes that are chosen for a new network, and never change.
// Word, State and Role are multiples of matrix.PanelWidth.
type Widths struct {
	// Layers is the number of biLSTMs.
	Layers int
	// Word is the width of a word's vector, State of the LSTM of one direction, and Role of a query or a key.
	Word, State, Role int
	// Encoded is the width of a pretrained encoder's vectors, or 0 for none.
	Encoded int
	// ArcsSeeWords gives the layers for heads and labels each word's own vector, beside its context.
	ArcsSeeWords bool
}

// context is the width of what a biLSTM gives a word.
func (w Widths) context() int { return directions * w.State }

// top is the width of a word's context followed by its own vector, which is what the scorers read.
func (w Widths) top() int { return w.context() + w.Word }

// forArcs is how much of the top the roles layer reads.
func (w Widths) forArcs() int {
	if w.ArcsSeeWords {
		return w.top()
	}
	return w.context()
}

// Shape is what differs between networks.
type Shape struct {
	Widths
	Atoms, Tags, Labels int
	// Features has an element for each value that the network scores, such as Case=Nom: the number
	// of its feature, such as Case. Those numbers are below the number of values.
	Features []int16
	// Rules is the number of rows that the forms' Rules refer to.
	Rules int
}

// The names of the tensors. They are part of the model format.
const (
	atomsName    = "atoms"
	encodedName  = "encoded"
	rolesName    = "roles"
	tagsName     = "tags"
	queryName    = "query"
	labelsName   = "labels"
	featuresName = "features"
	rulesName    = "rules"
)

// lstmNames names the three tensors of a biLSTM.
func lstmNames(layer int) (input string, recurrent [directions]string) {
	prefix := fmt.Sprintf("lstm.%d.", layer)
	return prefix + "input", [directions]string{prefix + "rightward", prefix + "leftward"}
}

// A tensor describes a table, with a row for each thing that it knows, or a dense layer, with a row for each input.
type tensor struct {
	name       string
	rows, cols int
	isTable    bool
	// random weights do not start at zero.
	random bool
}

// tensors lists the weights of a network of this shape. The random ones are drawn in this order.
func (s Shape) tensors() []tensor {
	list := []tensor{{name: atomsName, rows: s.Atoms, cols: s.Word, isTable: true}}
	if s.Encoded > 0 {
		list = append(list, tensor{name: encodedName, rows: padded(s.Encoded), cols: s.Word, random: true})
	}
	gates, below := matrix.Gates*s.State, s.Word
	for layer := range s.Layers {
		input, recurrent := lstmNames(layer)
		list = append(list, tensor{name: input, rows: below, cols: directions * gates, random: true})
		for _, name := range recurrent {
			list = append(list, tensor{name: name, rows: s.State, cols: gates, random: true})
		}
		below = s.context()
	}
	list = append(list,
		tensor{name: rolesName, rows: s.forArcs(), cols: roles * s.Role, random: true},
		tensor{name: tagsName, rows: s.top(), cols: padded(s.Tags), random: true},
		tensor{name: queryName, rows: s.Role, cols: s.Role + distances},
		tensor{name: labelsName, rows: s.Role, cols: padded(s.Labels)},
	)
	if len(s.Features) > 0 {
		list = append(list, tensor{name: featuresName, rows: s.top(), cols: padded(len(s.Features))})
	}
	if s.Rules > 0 {
		list = append(list, tensor{name: rulesName, rows: s.Rules, cols: s.top(), isTable: true})
	}
	return list
}
