//go:build unix

// Bench is treegraft's side of the comparison with PyTorch and ONNX Runtime, and peers.py is theirs.
// scripts/bench --parts encoder runs both. Each reads sentences, one to a line with tabs between the words.
//
//	bench kernels                     lists the assembly kernels that this processor can run
//	bench pieces ENCODER < words      prints the IDs of each line's pieces
//	bench vectors ENCODER OUT < text  writes the words' vectors as float32s, and prints the CPU seconds that they took
//
// TREEGRAFT_KERNEL and TREEGRAFT_PRECISION choose the arithmetic, as they do for fnet.
package main

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"slices"
	"strings"
	"syscall"
	"time"

	"treegraft/internal/nn/encoder"
	"treegraft/internal/nn/matrix"
)

func main() {
	log.SetFlags(0)
	if err := run(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(args []string) error {
	if slices.Equal(args, []string{"kernels"}) {
		fmt.Println(strings.Join(matrix.Kernels()[1:], " "))
		return nil
	}
	forPieces := len(args) == 2 && args[0] == "pieces"
	forVectors := len(args) == 3 && args[0] == "vectors"
	if !forPieces && !forVectors {
		return errors.New("usage: bench kernels, bench pieces ENCODER, or bench vectors ENCODER OUT")
	}
	if kernel := os.Getenv("TREEGRAFT_KERNEL"); kernel != "" {
		if err := matrix.Use(kernel); err != nil {
			return err
		}
	}
	text, err := io.ReadAll(os.Stdin)
	if err != nil {
		return err
	}
	var sentences [][]string
	for line := range strings.Lines(string(text)) {
		sentences = append(sentences, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	e, err := encoder.Open(args[1], encoder.Options{Log: func(message string) { log.Print(message) }})
	if err != nil {
		return err
	}
	if forPieces {
		return printPieces(e, sentences)
	}
	return writeVectors(e, sentences, args[2])
}

func printPieces(e *encoder.Encoder, sentences [][]string) error {
	out := bufio.NewWriter(os.Stdout)
	for _, sentence := range sentences {
		var ids []int32
		for _, word := range sentence {
			ids = e.Tokenizer().Append(ids, word)
		}
		fmt.Fprintln(out, strings.Trim(fmt.Sprint(ids), "[]"))
	}
	return out.Flush()
}

func writeVectors(e *encoder.Encoder, sentences [][]string, path string) error {
	const sentencesAtOnce = 32
	reader := e.NewReader()
	var vectors matrix.Matrix
	var data []byte
	var took time.Duration
	for batch := range slices.Chunk(sentences, sentencesAtOnce) {
		start := cpuTime()
		if err := reader.Read(batch, &vectors); err != nil {
			return err
		}
		took += cpuTime() - start
		for i := range vectors.Rows {
			data, _ = binary.Append(data, binary.LittleEndian, vectors.Row(i)) // floats are of a fixed size
		}
	}
	fmt.Printf("%.3f\n", took.Seconds())
	return os.WriteFile(path, data, 0o666)
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for wrong arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
