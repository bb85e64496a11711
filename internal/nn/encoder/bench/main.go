//go:build unix

// Bench is treegraft's side of the comparison with PyTorch and ONNX Runtime, and peers.py is theirs.
// scripts/bench --parts encoder runs both. Each reads sentences, one to a line with tabs between the words.
//
//	bench kernels                     lists the assembly kernels that this processor can run
//	bench pieces ENCODER < words      prints the IDs of each line's pieces
//	bench vectors ENCODER OUT < text  writes the words' vectors as float32s, and prints the CPU seconds that they took
//	bench cosine WORDS A B            prints the mean and the least cosine between two such files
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
	"math"
	"os"
	"slices"
	"strconv"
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
	is := func(verb string, operands int) bool { return len(args) == 1+operands && args[0] == verb }
	switch {
	case is("kernels", 0):
		fmt.Println(strings.Join(matrix.Kernels()[1:], " "))
		return nil
	case is("pieces", 1):
		return withEncoder(args[1], printPieces)
	case is("vectors", 2):
		return withEncoder(args[1], func(e *encoder.Encoder, sentences [][]string) error {
			return writeVectors(e, sentences, args[2])
		})
	case is("cosine", 3):
		return printCosines(args[1], args[2], args[3])
	}
	return errors.New("usage: bench kernels|pieces|vectors|cosine; see go doc")
}

// withEncoder gives work an encoder, and the sentences of standard input.
func withEncoder(name string, work func(*encoder.Encoder, [][]string) error) error {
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
	e, err := encoder.Open(name, encoder.Options{Log: func(message string) { log.Print(message) }})
	if err != nil {
		return err
	}
	return work(e, sentences)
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

func printCosines(words, first, second string) error {
	count, countErr := strconv.Atoi(words)
	a, firstErr := os.ReadFile(first)
	b, secondErr := os.ReadFile(second)
	if err := errors.Join(countErr, firstErr, secondErr); err != nil {
		return err
	}
	if count < 1 || len(a) != len(b) || len(a)%count != 0 {
		return fmt.Errorf("%s and %s do not both have %d vectors", first, second, count)
	}
	const floatSize = 4
	number := func(data []byte) float64 { return float64(math.Float32frombits(binary.LittleEndian.Uint32(data))) }
	sum, least, size := 0.0, 1.0, len(a)/count
	for start := 0; start < len(a); start += size {
		var ab, aa, bb float64
		for at := start; at < start+size; at += floatSize {
			x, y := number(a[at:]), number(b[at:])
			ab, aa, bb = ab+x*y, aa+x*x, bb+y*y
		}
		cosine := ab / math.Sqrt(aa*bb)
		sum, least = sum+cosine, min(least, cosine)
	}
	fmt.Printf("%.5f, %.5f\n", sum/float64(count), least)
	return nil
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for wrong arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
