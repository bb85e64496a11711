// Package model is the container for every tool's model.
//
// A tool writes its model as a payload of numbers, strings and lists with an [Encoder], and reads them back in
// the same order with a [Decoder]. Around the payload goes a header with the format's version, the tool's name,
// sizes and checksums, so that a damaged or foreign file gives a clear error. After it goes a [Description].
// docs/formats.md has the layout.
package model

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"

	"treegraft/internal/base/memory"
	"treegraft/internal/linear/kernel"
	"treegraft/lib/stream"
)

// Version is the format of newly trained models. Every earlier one must go on loading, and behaving as it did.
//
//   - Version 1 knows words exactly as they were spelt.
//   - Version 2 knows them by spelling.Normal.
//   - Version 3 has a Description, and may hold more in its payload. Each tool's loader says what.
const Version = 3

const (
	magic   = "TREEGRAFT\x00"
	maxSize = 1 << 30 // of the payload
	// maxLoaded bounds the memory of a payload and all that is built from it.
	maxLoaded = (1 + listGrowth) * maxSize
	// The payload is compressed in blocks, so that they can be packed and unpacked in parallel.
	blockSize  = 1 << 20
	packJobs   = 2 // each holds an encoder's tables
	unpackJobs = 4
)

type header struct {
	Magic    [10]byte
	Version  uint16
	Kind     [8]byte
	Size     uint64 // of the payload
	Packed   uint64 // of its compressed blocks, and the description after them
	Sum      uint32 // CRC-32C of those
	HeaderOK uint32 // CRC-32C of the header up to here
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func (h *header) bytes() []byte {
	b, _ := binary.Append(nil, binary.LittleEndian, h) // fails only for types of no fixed size
	return b
}

// sum is what HeaderOK should be.
func (h *header) sum() uint32 {
	b := h.bytes()
	return crc32.Checksum(b[:len(b)-crc32.Size], castagnoli)
}

func (h *header) kind() string { return strings.TrimRight(string(h.Kind[:]), "\x00") }

// room is the memory that is left once the model is unpacked.
// The packed bytes are reckoned twice, for the buffer that grows to hold them.
func (h *header) room() int {
	return min(memory.Available(), maxLoaded) - int(h.Size) - 2*int(h.Packed)
}

// Write writes the model of the named tool that fill encodes, in the present format.
func Write(w io.Writer, kind string, fill func(*Encoder)) error {
	return WriteVersion(w, kind, Version, fill)
}

// WriteVersion is Write for a model that may have been loaded from an older
// format, and must keep that version to keep its behaviour. Version 0 means the present one.
func WriteVersion(w io.Writer, kind string, version int, fill func(*Encoder)) error {
	e := Encoder{version: cmp.Or(version, Version)}
	fill(&e)
	if len(e.buf) > maxSize {
		return errors.New("the model is over the limit of 1 GiB; train on less data")
	}
	packed, err := pack(e.buf, e.description)
	if err != nil {
		return err
	}
	h := header{
		Version: uint16(e.version),
		Size:    uint64(len(e.buf)),
		Packed:  uint64(len(packed)),
		Sum:     crc32.Checksum(packed, castagnoli),
	}
	copy(h.Magic[:], magic)
	copy(h.Kind[:], kind)
	h.HeaderOK = h.sum()
	_, err = w.Write(append(h.bytes(), packed...))
	return err
}

var (
	errCorrupt  = errors.New("the model is truncated or corrupt; copy or train it again")
	errTooLarge = errors.New("the model claims more memory than the limit of 5 GiB, or than ulimit leaves; " +
		"raise that, or copy the model again if it is corrupt")
)

// Read checks a model of the named tool and has parse decode all of it.
func Read(r io.Reader, kind string, parse func(*Decoder)) error {
	h, err := readHeader(r, kind)
	if err != nil {
		return err
	}
	room := h.room()
	if room < 0 {
		return errTooLarge
	}
	frames, about, err := readBody(r, h)
	if err != nil {
		return err
	}
	payload, err := unpack(frames, int(h.Size))
	if err != nil {
		return err
	}
	d := Decoder{buf: payload, version: int(h.Version), room: room}
	if about != nil {
		d.trained = about.Trained
	}
	parse(&d)
	switch {
	case d.room < 0:
		return errTooLarge
	case d.failed || len(d.buf) > 0:
		return errCorrupt
	}
	return nil
}

// anyKind has readHeader accept the model of any tool.
const anyKind = ""

func readHeader(r io.Reader, kind string) (*header, error) {
	h := new(header)
	start := make([]byte, binary.Size(h))
	n, err := io.ReadFull(r, start)
	// A file that ends inside the magic is a model cut short.
	if err == io.EOF || !bytes.HasPrefix(start, []byte(magic)[:min(n, len(magic))]) {
		return nil, fmt.Errorf("this is not a treegraft model; give a file that %s wrote", cmp.Or(kind, "training"))
	}
	if err != nil {
		return nil, errCorrupt
	}
	if _, err := binary.Decode(start, binary.LittleEndian, h); err != nil {
		return nil, errCorrupt
	}
	found := h.kind()
	switch {
	case h.Version > Version: // before the checksum, which a later version may place elsewhere
		return nil, fmt.Errorf("the model has format version %d, newer than this release's %d; upgrade treegraft",
			h.Version, Version)
	case h.Size > maxSize || h.Packed > maxSize:
		return nil, errors.New("the model's header claims a size over the limit of 1 GiB, so it is corrupt; " +
			"copy or train it again")
	case h.HeaderOK != h.sum(), h.Version == 0:
		return nil, errCorrupt
	case found != kind && kind != anyKind:
		return nil, fmt.Errorf("this is a model for %s, not for %s; use that tool, or give another model", found, kind)
	}
	return h, nil
}

// readBody returns what follows the header: the payload's compressed blocks, and any description.
func readBody(r io.Reader, h *header) (frames [][]byte, about *Description, err error) {
	packed, err := readPacked(r, h)
	if err != nil {
		return nil, nil, err
	}
	d := Decoder{buf: packed}
	frames = make([][]byte, blockCount(int(h.Size)))
	for i := range frames {
		frames[i] = d.Bytes()
	}
	if d.failed {
		return nil, nil, errCorrupt
	}
	about, err = decodeDescription(&d, int(h.Version))
	return frames, about, err
}

// readPacked reads all that follows the header, and checks its size and sum.
func readPacked(r io.Reader, h *header) ([]byte, error) {
	// Beyond this much, memory follows the bytes that arrive and not the header's claim.
	const trusted = 32 << 20
	packed := bytes.NewBuffer(make([]byte, 0, min(h.Packed, trusted)+bytes.MinRead))
	// One byte more shows whether anything follows the model.
	if _, err := packed.ReadFrom(io.LimitReader(r, int64(h.Packed)+1)); err != nil {
		return nil, err
	}
	if uint64(packed.Len()) != h.Packed || crc32.Checksum(packed.Bytes(), castagnoli) != h.Sum {
		return nil, errCorrupt
	}
	return packed.Bytes(), nil
}

// blockCount is the number of blocks in a payload of this size.
func blockCount(size int) int { return (size + blockSize - 1) / blockSize }

// block returns the ith block of a payload, with no room to grow into the next.
func block(payload []byte, i int) []byte {
	end := min((i+1)*blockSize, len(payload))
	return payload[i*blockSize : end : end]
}

// pack compresses each block of the payload, and writes it with its length. Any description comes last.
func pack(payload, description []byte) ([]byte, error) {
	z, err := zstd.NewWriter(nil, zstd.WithEncoderCRC(false), zstd.WithEncoderConcurrency(packJobs))
	if err != nil {
		return nil, err
	}
	frames := make([][]byte, blockCount(len(payload)))
	stream.Each(packJobs, len(frames), func(_, i int) {
		frames[i] = z.EncodeAll(block(payload, i), nil)
	})
	var packed Encoder
	for _, frame := range frames {
		packed.Bytes(frame)
	}
	if description != nil {
		packed.Bytes(description)
	}
	return packed.buf, nil
}

// unpack decompresses the blocks of a payload of the given size.
func unpack(frames [][]byte, size int) ([]byte, error) {
	z, err := zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderMaxMemory(8*blockSize))
	if err != nil {
		return nil, err
	}
	defer z.Close()
	payload := kernel.Table[byte](size)
	bad := make([]bool, len(frames))
	stream.Each(unpackJobs, len(frames), func(_, i int) {
		place := block(payload, i)
		got, err := z.DecodeAll(frames[i], place[:0])
		// The frame must fill its place exactly, and must not have been decoded elsewhere.
		bad[i] = err != nil || len(got) != len(place) || &got[0] != &place[0]
	})
	if slices.Contains(bad, true) {
		return nil, errCorrupt
	}
	return payload, nil
}
