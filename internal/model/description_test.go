package model

import (
	"bytes"
	"errors"
	"reflect"
	"strings"
	"testing"
)

var described = Description{
	Method: "guessing", Needs: []string{"words"}, Tags: []string{"X"},
	Trained: []Training{{Sentences: 2, Words: 7}, {FineTuned: true, Sentences: 1}},
}

func describedModel(t *testing.T, version int, about Description) []byte {
	var file bytes.Buffer
	err := WriteVersion(&file, "tool", version, func(e *Encoder) {
		e.Describe(about)
		e.Int(42)
	})
	if err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestTheDescriptionIsReadWithOrWithoutThePayload(t *testing.T) {
	file := describedModel(t, Version, described)
	summary, err := Summarize(bytes.NewReader(file))
	if want := (Summary{"tool", Version, &described}); err != nil || !reflect.DeepEqual(summary, want) {
		t.Errorf("got %+v, %v", summary, err)
	}
	var trained []Training
	var number int
	err = Read(bytes.NewReader(file), "tool", func(d *Decoder) { trained, number = d.Trained(), d.Int(100) })
	if err != nil || number != 42 || !reflect.DeepEqual(trained, described.Trained) {
		t.Errorf("got %d, %+v, %v", number, trained, err)
	}
}

func TestOldVersionsAreWrittenWithNoDescription(t *testing.T) {
	var plain bytes.Buffer
	if err := WriteVersion(&plain, "tool", 2, func(e *Encoder) { e.Int(42) }); err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(describedModel(t, 2, described), plain.Bytes()) {
		t.Error("the description changed a model of version 2")
	}
	if summary, err := Summarize(&plain); err != nil || summary != (Summary{Kind: "tool", Version: 2}) {
		t.Errorf("got %+v, %v", summary, err)
	}
}

func TestADamagedDescriptionIsAnError(t *testing.T) {
	file := bytes.Replace(describedModel(t, Version, described), []byte("guessing"), []byte("gnessing"), 1)
	if _, err := Summarize(bytes.NewReader(file)); !errors.Is(err, errCorrupt) {
		t.Errorf("got %v", err)
	}
}

func TestHugeTagsAreLeftOutOfTheDescription(t *testing.T) {
	huge := Description{Method: "guessing", Tags: []string{strings.Repeat("x", maxDescription)}}
	summary, err := Summarize(bytes.NewReader(describedModel(t, Version, huge)))
	if err != nil || !reflect.DeepEqual(summary.Description, &Description{Method: "guessing"}) {
		t.Errorf("got %v", err)
	}
}

func TestKindOfLooksOnlyAtTheStart(t *testing.T) {
	file := string(describedModel(t, Version, described))
	for _, c := range []struct {
		text, kind string
		isModel    bool
	}{
		{file, "tool", true},
		{file[:25], "tool", true},
		{file[:len(magic)], "", true},
		{"TREEGRAFT is a word of this text", "", false},
		{"", "", false},
	} {
		if kind, isModel := KindOf(strings.NewReader(c.text)); kind != c.kind || isModel != c.isModel {
			t.Errorf("%.30q: got %q, %v", c.text, kind, isModel)
		}
	}
}
