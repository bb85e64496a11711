package stream

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"

	"treegraft/internal/base/memory"
)

// A zstd decoder allocates the whole window that a frame's header names, whatever the size of the data.
// Under ulimit, a large window is therefore reserved first, and its decoder is kept for the next file.

const (
	maxZstdWindow = 2 << 30 // that of zstd --long=31
	smallWindow   = 8 << 20 // that of zstd -19, which needs no reservation
)

var errNoRoomForWindow = errors.New("the zstd window is over the limit that ulimit leaves; " +
	"raise that, or compress the file again with a smaller --long")

// A largeDecoder has a reserved window.
type largeDecoder struct {
	*zstd.Decoder
	window int
}

var idleDecoders struct {
	sync.Mutex
	all []largeDecoder
}

// openZstd returns the unpacked bytes of r, and a function to call when they have been read.
func openZstd(r *bufio.Reader) (plain io.Reader, release func(), err error) {
	allowed := maxZstdWindow
	if available := memory.Available(); available != memory.Unlimited {
		if window := firstWindow(r); window > smallWindow {
			return openLarge(r, window)
		}
		allowed = max(smallWindow, min(available, ordinaryWindow)) // for later frames
	}
	z, err := newZstdDecoder(r, allowed)
	if err != nil {
		return nil, nil, err
	}
	return z, z.Close, nil
}

func newZstdDecoder(r io.Reader, window int) (*zstd.Decoder, error) {
	return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(window)))
}

// firstWindow returns the window of the frame at the start of r, or 0 if that cannot be told.
func firstWindow(r *bufio.Reader) int {
	const magicAndWindow = 6
	_, _ = r.Peek(magicAndWindow) // the decoder reports a header that is cut short
	start, _ := r.Peek(min(r.Buffered(), zstd.HeaderMaxSize))
	var header zstd.Header
	if header.Decode(start) != nil {
		return 0
	}
	if header.SingleSegment {
		return int(min(header.FrameContentSize, maxZstdWindow))
	}
	return int(min(header.WindowSize, maxZstdWindow))
}

// openLarge is openZstd for a large window under a limit on memory.
func openLarge(r io.Reader, window int) (plain io.Reader, release func(), err error) {
	z, found := takeIdle(window)
	switch {
	case found:
		err = z.Reset(r)
	case memory.Reserve(window):
		z.window = window
		z.Decoder, err = newZstdDecoder(r, window)
	default:
		err = errNoRoomForWindow
	}
	if err != nil {
		return nil, nil, err
	}
	release = func() {
		idleDecoders.Lock()
		defer idleDecoders.Unlock()
		idleDecoders.all = append(idleDecoders.all, z)
	}
	return z, release, nil
}

// takeIdle returns a decoder that is not in use and has at least this window.
func takeIdle(window int) (z largeDecoder, found bool) {
	idleDecoders.Lock()
	defer idleDecoders.Unlock()
	i := slices.IndexFunc(idleDecoders.all, func(z largeDecoder) bool { return z.window >= window })
	if i < 0 {
		return z, false
	}
	z = idleDecoders.all[i]
	idleDecoders.all = slices.Delete(idleDecoders.all, i, i+1)
	return z, true
}
