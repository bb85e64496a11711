package describe

import (
	"bytes"
	"strings"
	"testing"

	"treegraft/internal/model"
)

func TestAModelOfAnUnknownKindAsksForAnUpgrade(t *testing.T) {
	var file bytes.Buffer
	if err := model.Write(&file, "future", func(*model.Encoder) {}); err != nil {
		t.Fatal(err)
	}
	_, err := Read(&file)
	if err == nil || !strings.Contains(err.Error(), `a model for "future", which this release does not have`) {
		t.Errorf("got %v", err)
	}
}
