package cli

import (
	"os"

	"treegraft/internal/model"
	"treegraft/lib/stream"
)

// CreateModel is Create for a model. It replaces an older model, but no other file:
// one who forgets the name after -m has named a treebank in its place.
func (e *Env) CreateModel(name string) (*stream.Writer, error) {
	if holdsData(name) && !isModel(name) {
		return nil, stream.Position{File: name}.Fatalf(
			"this file is no model, and the new model would replace it; give the model a name of its own")
	}
	return e.Create(name, stream.ByName)
}

// refuseToClobber is for --no-clobber.
func refuseToClobber(name string) error {
	if holdsData(name) {
		return stream.Position{File: name}.Fatalf("this file exists already, and is left as it is; give -o another name")
	}
	return nil
}

// holdsData reports whether writing to name would destroy something. It would not in a pipe, a device or an empty file.
func holdsData(name string) bool {
	info, err := os.Stat(name)
	return name != "-" && err == nil && info.Mode().IsRegular() && info.Size() > 0
}

func isModel(name string) bool {
	file, err := stream.OpenBytes(name)
	if err != nil {
		return false
	}
	defer file.Close()
	_, ok := model.KindOf(file)
	return ok
}
