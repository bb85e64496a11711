package scheme

import (
	"bytes"
	"embed"
	"io"

	"treegraft/lib/stream"
)

//go:embed profiles tagmaps
var builtIn embed.FS

// openBuiltIn returns nil if there is no such file.
func openBuiltIn(path string) *stream.Reader {
	text, err := builtIn.ReadFile(path)
	if err != nil {
		return nil
	}
	return stream.NewReader(path, bytes.NewReader(text), stream.Encoding{})
}

// eachLine calls use with every line that is not blank.
func eachLine(in *stream.Reader, use func(line string) error) error {
	for {
		line, err := in.Line()
		if err == io.EOF {
			return nil
		}
		if err == nil && !stream.Blank(line) {
			err = use(string(line))
		}
		if err != nil {
			return err
		}
	}
}
