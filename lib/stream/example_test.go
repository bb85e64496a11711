package stream_test

import (
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"

	"treegraft/lib/stream"
)

// The name makes the writer compress, and the reader sees that by the content.
func ExampleCreate() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	name := filepath.Join(dir, "lines.zst")

	out, err := stream.Create(name, stream.ByName)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Fprintln(out, "Bees hum")
	if err := out.Commit(); err != nil { // only now does the file appear
		log.Fatal(err)
	}

	in, err := stream.Open(stream.Encoding{}, name)
	if err != nil {
		log.Fatal(err)
	}
	defer in.Close()
	line, err := in.Line()
	fmt.Println(string(line), err)
	// Output: Bees hum <nil>
}

// A skippable error spoils one line, and the reader goes on with the next.
func ExampleSkippable() {
	in := stream.NewReader("example", strings.NewReader("one\r\nt\x00o\r\nthree"), stream.Encoding{})
	for {
		line, err := in.Line()
		switch {
		case err == io.EOF:
			return
		case stream.Skippable(err):
			fmt.Println("skipped", in.Position())
		case err != nil:
			log.Fatal(err)
		default:
			fmt.Println(string(line))
		}
	}
	// Output:
	// one
	// skipped example:2
	// three
}

// Four workers change the lines, which still come out in order.
func ExampleMap() {
	in := stream.NewReader("example", strings.NewReader("bees hum\nowls hoot\n"), stream.Encoding{})
	err := stream.Map[string]{
		Jobs: 4,
		Read: func(record *string) (words int, err error) {
			line, err := in.Line()
			*record = string(line)
			return strings.Count(*record, " ") + 1, err
		},
		Worker: func() func(*string) {
			return func(record *string) { *record = strings.ToUpper(*record) }
		},
		Emit: func(record *string) error {
			_, err := fmt.Println(*record)
			return err
		},
	}.Run()
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// BEES HUM
	// OWLS HOOT
}
