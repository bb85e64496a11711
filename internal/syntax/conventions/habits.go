package conventions

import (
	"treegraft/internal/base/spelling"
	"treegraft/internal/base/ud"
	"treegraft/lib/conll"
)

type topic uint8

const (
	tagOfWord topic = iota
	labelOfWord
	sideOfWord // on which its head is
	labelOfTag
)

// A question is a topic for one subject, which is a word in lower case or a tag.
type question struct {
	topic   topic
	subject string
}

// A habit is one answer to a question.
type habit struct {
	question
	answer string
}

// habitsOf returns what is known of the word with that ID. Labels lose their subtypes, which projected trees may lack.
func habitsOf(s *conll.Sentence, id int) (habits []habit) {
	w := &s.Words[id-1]
	word, tag, label := spelling.Lower(w.Form), w.Tag(), ud.Relation(w.Label)
	note := func(about topic, subject, answer string) {
		habits = append(habits, habit{question{about, subject}, answer})
	}
	tagged, attached := tag != conll.None, w.Head != conll.Unknown
	labelled := attached && label != conll.None
	if tagged {
		note(tagOfWord, word, tag)
	}
	if attached {
		note(sideOfWord, word, sideOfHead(id, w.Head))
	}
	if labelled {
		note(labelOfWord, word, label)
	}
	if labelled && tagged {
		note(labelOfTag, tag, label)
	}
	return habits
}

func sideOfHead(id, head int) string {
	switch {
	case head == 0:
		return "no-head"
	case head < id:
		return "head-before"
	}
	return "head-after"
}
