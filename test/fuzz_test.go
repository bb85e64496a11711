package test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"

	kit "treegraft/internal/testkit"
	"treegraft/lib/align"
	"treegraft/lib/aligner"
	"treegraft/lib/conll"
	"treegraft/lib/graph"
	"treegraft/lib/neural"
	"treegraft/lib/parser"
	"treegraft/lib/tagger"
	"treegraft/lib/transition"
)

var packer, _ = zstd.NewWriter(nil)

// wrap builds a container as docs/formats.md describes it, so that a mutated payload gets past the checksums.
func wrap(kind string, version uint16, payload []byte) []byte {
	var packed []byte
	for block := range slices.Chunk(payload, 1<<20) {
		packed = appendFrame(packed, packer.EncodeAll(block, nil))
	}
	return container(kind, version, len(payload), packed)
}

func appendFrame(packed, frame []byte) []byte {
	return append(binary.AppendUvarint(packed, uint64(len(frame))), frame...)
}

// container puts the header before the packed blocks of a payload of this size.
func container(kind string, version uint16, size int, packed []byte) []byte {
	table, le := crc32.MakeTable(crc32.Castagnoli), binary.LittleEndian
	header := le.AppendUint16([]byte("TREEGRAFT\x00"), version)
	header = append(header, (kind + "\x00\x00\x00\x00")[:8]...)
	header = le.AppendUint64(header, uint64(size))
	header = le.AppendUint64(header, uint64(len(packed)))
	header = le.AppendUint32(header, crc32.Checksum(packed, table))
	header = le.AppendUint32(header, crc32.Checksum(header, table))
	return append(header, packed...)
}

func tinyModels(f *testing.F) map[string][]byte {
	s := kit.Sentence("a/X/2/x b/Y/0/root c/X/2/y")
	save := func(m interface{ Save(io.Writer) error }, err error) []byte {
		var b bytes.Buffer
		if err != nil || m.Save(&b) != nil {
			f.Fatal(err)
		}
		return b.Bytes()
	}
	var trees [2]parser.Corpus
	var tags tagger.Corpus
	var pairs aligner.Corpus
	trees[0].Add(s)
	trees[1].Add(s)
	tags.Add(s)
	pairs.Add(s, s)
	return map[string][]byte{
		"fmalt": save(parser.Train(&trees[0], transition.Options{}, parser.Options{})), "fmst": save(parser.Train(&trees[1], graph.Options{}, parser.Options{})),
		"ftag": save(tagger.Train(&tags, tagger.Options{})), "symalign": save(aligner.Train(&pairs, 1, nil)),
	}
}

// useModel reports whether some tool loads the file, which must then work.
func useModel(t *testing.T, file []byte) (loaded bool) {
	s := kit.Sentence("a/X b/Y c/X d/Z")
	for _, load := range []func(io.Reader) (*parser.Model, error){graph.Load, func(r io.Reader) (*parser.Model, error) { return transition.Load(r, 0) }} {
		if m, err := load(bytes.NewReader(file)); err == nil {
			if loaded = true; m.NewParser().Parse(s) == nil && !kit.Acyclic(s.Heads(nil)) {
				t.Fatalf("got %v", s.Heads(nil))
			}
		}
	}
	if m, err := tagger.Load(bytes.NewReader(file)); err == nil {
		loaded = true
		m.NewTagger().Tag(s)
	}
	if m, err := aligner.Load(bytes.NewReader(file)); err == nil {
		loaded = true
		m.NewAligner().Align(new(align.Pair), s, &conll.Sentence{Words: s.Words[1:]})
		_ = m.WriteLexicon(io.Discard)
	}
	return loaded
}

func FuzzModel(f *testing.F) {
	unpacker, _ := zstd.NewReader(nil)
	for kind, file := range tinyModels(f) {
		size, skip := binary.Uvarint(file[44:])
		payload, err := unpacker.DecodeAll(file[44+skip:][:size], nil)
		if err != nil || !useModel(nil, wrap(kind, binary.LittleEndian.Uint16(file[10:]), payload)) {
			f.Fatalf("a %s model is not laid out as documented: %v", kind, err)
		}
		f.Add(kind, payload)
		f.Add("", file)
	}
	if file, err := os.ReadFile(filepath.Join("testdata", "v1", "ftag.model")); err == nil {
		f.Add("", file[:100])
	}
	f.Fuzz(func(t *testing.T, kind string, data []byte) {
		if len(kind) < 4 || len(data) > 1<<20 {
			useModel(t, data)
			return
		}
		for _, version := range []uint16{1, 2} {
			useModel(t, wrap(kind, version, data))
		}
	})
}

// FuzzNetwork overwrites a stretch of an fnet model's payload. The payload is too large to be mutated whole,
// and its names and sizes come first, so the places are counted in steps that grow.
func FuzzNetwork(f *testing.F) {
	file, err := os.ReadFile(filepath.Join("testdata", "v2", "fnet.model"))
	if err != nil {
		f.Fatal(err)
	}
	unpacker, _ := zstd.NewReader(nil)
	var blocks, frames [][]byte
	for rest := file[44:]; len(rest) > 0; {
		size, skip := binary.Uvarint(rest)
		frame := rest[skip:][:size]
		block, _ := unpacker.DecodeAll(frame, nil)
		blocks, frames, rest = append(blocks, block), append(frames, frame), rest[skip+len(frame):]
	}
	size := len(slices.Concat(blocks...))
	f.Add(uint16(0), uint8(0), []byte{})
	f.Add(uint16(6), uint8(0), []byte{255, 255, 255, 127})
	f.Add(uint16(60000), uint8(4), []byte{0, 0, 0xc0, 0x7f})
	f.Fuzz(func(t *testing.T, place uint16, shift uint8, patch []byte) {
		first := slices.Clone(blocks[0])
		copy(first[int(place)<<(shift%5)%len(first):], patch)
		packed := appendFrame(nil, packer.EncodeAll(first, nil))
		for _, frame := range frames[1:] {
			packed = appendFrame(packed, frame)
		}
		m, err := neural.Load(bytes.NewReader(container("fnet", 2, size, packed)))
		if err != nil {
			if len(patch) == 0 {
				t.Fatal("the unchanged model does not load: ", err)
			}
			return
		}
		s := kit.Sentence("Der Hund ruft einen Koch .")
		if m.NewParser().Parse(s) != nil || !kit.Acyclic(s.Heads(nil)) {
			t.Fatalf("got %v", s.Heads(nil))
		}
	})
}
