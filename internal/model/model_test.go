package model

import (
	"bytes"
	"testing"
)

func TestAModelKeepsTheVersionThatItIsWrittenIn(t *testing.T) {
	for asked, want := range map[int]int{0: Version, 1: 1, 2: 2} {
		var file bytes.Buffer
		if err := WriteVersion(&file, "tool", asked, func(e *Encoder) { e.Int(e.Version()) }); err != nil {
			t.Fatal(err)
		}
		var written, read int
		err := Read(&file, "tool", func(d *Decoder) { written, read = d.Int(Version), d.Version() })
		if err != nil || written != want || read != want {
			t.Errorf("asked for %d: wrote %d, read %d, %v", asked, written, read, err)
		}
	}
}
