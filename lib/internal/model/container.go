// Package model is the container for every tool's model: versioned, checksummed and compressed.
// docs/formats.md gives the layout.
package model

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strings"

	"github.com/klauspost/compress/zstd"

	"treegraft/lib/internal/kernel"
	"treegraft/lib/stream"
)

// Version is the format of newly trained models. Every earlier one must go on loading, and behaving as it did.
//
//   - Version 1 knows words exactly as they were spelt.
//   - Version 2 knows them by spelling.Normal.
const Version = 2

const (
	magic   = "TREEGRAFT\x00"
	maxSize = 1 << 30
	// The payload is compressed in blocks, so that they can be packed and unpacked in parallel.
	blockSize = 1 << 20
)

type header struct {
	Magic         [10]byte
	Version       uint16
	Kind          [8]byte
	Size, Packed  uint64
	Sum, HeaderOK uint32 // CRC-32C of the packed bytes, and of the header up to here
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func (h *header) bytes() []byte {
	b, _ := binary.Append(nil, binary.LittleEndian, h) // fails only for types of no fixed size
	return b
}

func (h *header) sum() uint32 {
	b := h.bytes()
	return crc32.Checksum(b[:len(b)-4], castagnoli)
}

// Write writes the model of the named tool that fill encodes, in the present format.
func Write(w io.Writer, kind string, fill func(*Encoder)) error {
	return WriteVersion(w, kind, Version, fill)
}

// WriteVersion is Write for a model that may have been loaded from an older
// format, and must keep that version to keep its behaviour. Version 0 means the present one.
func WriteVersion(w io.Writer, kind string, version int, fill func(*Encoder)) error {
	e := Encoder{version: cmp.Or(version, Version)}
	if fill(&e); len(e.buf) > maxSize {
		return errors.New("the model is over the limit of 1 GiB; train on less data")
	}
	z, err := zstd.NewWriter(nil, zstd.WithEncoderCRC(false), zstd.WithEncoderConcurrency(2))
	if err != nil {
		return err
	}
	blocks := make([][]byte, (len(e.buf)+blockSize-1)/blockSize)
	stream.Each(2, len(blocks), func(_, i int) {
		blocks[i] = z.EncodeAll(e.buf[i*blockSize:min((i+1)*blockSize, len(e.buf))], nil)
	})
	var packed Encoder
	for _, b := range blocks {
		packed.Bytes(b)
	}
	h := header{Version: uint16(e.version), Size: uint64(len(e.buf)), Packed: uint64(len(packed.buf)), Sum: crc32.Checksum(packed.buf, castagnoli)}
	copy(h.Magic[:], magic)
	copy(h.Kind[:], kind)
	h.HeaderOK = h.sum()
	_, err = w.Write(append(h.bytes(), packed.buf...))
	return err
}

var errCorrupt = errors.New("the model is truncated or corrupt; copy or train it again")

// Read checks a model of the named tool and has parse decode all of it.
func Read(r io.Reader, kind string, parse func(*Decoder)) error {
	var h header
	start := make([]byte, binary.Size(h))
	n, err := io.ReadFull(r, start)
	if !bytes.HasPrefix(start, []byte(magic)[:min(n, len(magic))]) || err == io.EOF {
		return fmt.Errorf("this is not a treegraft model; give a file that %s wrote", kind)
	}
	if _, short := binary.Decode(start, binary.LittleEndian, &h); err != nil || short != nil {
		return errCorrupt
	}
	switch found := strings.TrimRight(string(h.Kind[:]), "\x00"); {
	case h.Version > Version:
		return fmt.Errorf("the model has format version %d, newer than this release's %d; upgrade treegraft", h.Version, Version)
	case h.Size > maxSize || h.Packed > maxSize:
		return errors.New("the model's header claims a size over the limit of 1 GiB, so it is corrupt; copy or train it again")
	case h.HeaderOK != h.sum(), h.Version == 0:
		return errCorrupt
	case found != kind:
		return fmt.Errorf("this is a model for %s, not for %s; use that tool, or give another model", found, kind)
	}
	// Memory follows the bytes that arrive, not the header's claim.
	packed := bytes.NewBuffer(make([]byte, 0, min(h.Packed, 32<<20)+bytes.MinRead))
	if _, err := packed.ReadFrom(io.LimitReader(r, int64(h.Packed)+1)); err != nil {
		return err
	}
	if uint64(packed.Len()) != h.Packed || crc32.Checksum(packed.Bytes(), castagnoli) != h.Sum {
		return errCorrupt
	}
	payload := unpack(packed.Bytes(), int(h.Size))
	d := Decoder{buf: payload, failed: payload == nil, version: int(h.Version)}
	if !d.failed {
		parse(&d)
	}
	if d.failed || len(d.buf) > 0 {
		return errCorrupt
	}
	return nil
}

func unpack(packed []byte, size int) []byte {
	d := Decoder{buf: packed}
	blocks := make([][]byte, (size+blockSize-1)/blockSize)
	for i := range blocks {
		blocks[i] = d.Bytes()
	}
	z, err := zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderMaxMemory(8*blockSize))
	if err != nil || d.failed || len(d.buf) > 0 {
		return nil
	}
	defer z.Close()
	payload, bad := kernel.Table[byte](size), make([]bool, len(blocks))
	stream.Each(4, len(blocks), func(_, i int) {
		from, to := i*blockSize, min((i+1)*blockSize, size)
		got, err := z.DecodeAll(blocks[i], payload[from:from:to])
		bad[i] = err != nil || len(got) != to-from || &got[0] != &payload[from]
	})
	for _, b := range bad {
		if b {
			return nil
		}
	}
	return payload
}
