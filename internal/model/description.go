package model

import (
	"encoding/json"
	"io"
	"strings"
)

// A Description says what a model is, in the same terms for every tool. From version 3 on the container holds it
// beside the payload, so it can be read without loading the model or whatever that needs.
//
// It has no paths and no times, so that the same input still gives the same bytes.
type Description struct {
	// Method is the algorithm, with the options that the model keeps, such as "arc-hybrid, beam 8".
	Method string `json:"method"`
	// Needs lists what must be given to use the model, and Gives what it then adds, such as "tags".
	Needs []string `json:"needs,omitempty"`
	Gives []string `json:"gives,omitempty"`
	// Tags and Labels are those that the model knows, in any order.
	Tags   []string `json:"tags,omitempty"`
	Labels []string `json:"labels,omitempty"`
	// Trained has an entry for each time that the model was trained, the earliest first.
	// A model from before version 3 has none.
	Trained []Training `json:"trained,omitempty"`
}

// A Training counts what one run of training learnt from. A count that does not apply is 0.
type Training struct {
	// FineTuned is set if the run started from another model.
	FineTuned bool `json:"fine_tuned,omitempty"`
	// Sentences and Words count the annotated data, or for an aligner the pairs and the source's words.
	Sentences   int `json:"sentences,omitempty"`
	Words       int `json:"words,omitempty"`
	TargetWords int `json:"target_words,omitempty"`
	// KnownTags and KnownArcs count the words whose tag, or head, was given.
	KnownTags int `json:"known_tags,omitempty"`
	KnownArcs int `json:"known_arcs,omitempty"`
	// RawWords or RawBytes measures the text that had no annotation.
	RawWords int `json:"raw_words,omitempty"`
	RawBytes int `json:"raw_bytes,omitempty"`
}

const (
	// describedFrom is the first version that holds a description.
	describedFrom = 3
	// maxDescription is in bytes, and leaves room for thousands of long tags and labels.
	maxDescription = 1 << 20
)

// Describe stores the model's description, if the version has a place for it. It may be called at any point.
func (e *Encoder) Describe(about Description) {
	if e.version < describedFrom {
		return
	}
	e.description, _ = json.Marshal(about) // fails only for types that a Description does not have
	if len(e.description) > maxDescription {
		// The payload has these too, and a model must not be lost for the sake of its description.
		about.Tags, about.Labels = nil, nil
		e.description, _ = json.Marshal(about)
	}
}

// Trained returns the stored counts, which a loader keeps so that it can save them again. Old models have none.
func (d *Decoder) Trained() []Training { return d.trained }

// decodeDescription reads what follows the payload's blocks, and returns nil if nothing does.
func decodeDescription(rest *Decoder, version int) (*Description, error) {
	if len(rest.buf) == 0 {
		return nil, nil
	}
	text := rest.Bytes()
	if rest.failed || len(rest.buf) > 0 || version < describedFrom || len(text) > maxDescription {
		return nil, errCorrupt
	}
	about := new(Description)
	if json.Unmarshal(text, about) != nil {
		return nil, errCorrupt
	}
	return about, nil
}

// A Summary is what the container says of a model of any tool.
type Summary struct {
	Kind    string // the tool that wrote it
	Version int
	// Description is nil if the container has none, and only the tool's loader can tell.
	Description *Description
}

// Summarize checks the container of any tool's model, and reads it without unpacking the payload.
func Summarize(r io.Reader) (Summary, error) {
	h, err := readHeader(r, anyKind)
	if err != nil {
		return Summary{}, err
	}
	if h.room() < 0 {
		return Summary{}, errTooLarge
	}
	_, about, err := readBody(r, h)
	return Summary{Kind: h.kind(), Version: int(h.Version), Description: about}, err
}

// KindOf reports whether r starts as a model does, and of which tool. It reads at most 20 bytes and checks nothing
// else, so a damaged model, or one from a later release, counts too. The kind may be empty if the model is cut short.
func KindOf(r io.Reader) (kind string, isModel bool) {
	const versionBytes = 2
	var start [len(magic) + versionBytes + len(header{}.Kind)]byte
	n, _ := io.ReadFull(r, start[:]) // a short or unreadable file is judged by what there is of it
	if !strings.HasPrefix(string(start[:n]), magic) {
		return "", false
	}
	return strings.TrimRight(string(start[len(magic)+versionBytes:]), "\x00"), true
}
