package judge

import (
	"cmp"
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/neural"
	"treegraft/lib/stream"
)

// Gather has the model parse sentences from their words alone. Any heads that they have are taken as projected.
func Gather(m *neural.Model, sentences []*conll.Sentence, jobs int) (*Evidence, error) {
	const batch = 32
	parses := make([]*conll.Sentence, len(sentences))
	for i, s := range sentences {
		parses[i] = new(conll.Sentence)
		parses[i].SetForms(s.Forms(nil))
	}
	parsers := make([]*neural.Parser, jobs)
	for i := range parsers {
		parsers[i] = m.NewParser()
		parsers[i].Confidence = true
	}
	batches := slices.Collect(slices.Chunk(parses, batch))
	errs := make([]error, len(batches))
	stream.Each(jobs, len(batches), func(worker, i int) {
		errs[i] = parsers[worker].Parse(batches[i]...)
	})
	evidence := &Evidence{hasEncoder: m.IsTeacher()}
	for i, parsed := range parses {
		evidence.Add(parsed, sentences[i])
	}
	return evidence, cmp.Or(errs...)
}
