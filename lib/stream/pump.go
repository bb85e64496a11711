package stream

import (
	"io"
	"sync"
	"sync/atomic"
)

// A pump reads ahead on its own goroutine. That overlaps decompression with
// parsing, and lets one producer open several named pipes in any order and
// fill them unevenly, by up to pipeAhead bytes, without deadlock.
type pump struct {
	mu      sync.Mutex
	changed sync.Cond
	data    []byte // read, and not yet taken
	err     error  // why the pump has stopped
	closed  bool   // nobody will take any more
}

// How many bytes a pump reads ahead.
const (
	fileAhead = 256 << 10
	pipeAhead = 2 << 20
)

func startPump(open func() (io.ReadCloser, error), enc Encoding, ahead int, consumed *atomic.Int64) *pump {
	p := new(pump)
	p.changed.L = &p.mu
	go func() {
		err := p.run(open, enc, ahead, consumed)
		p.mu.Lock()
		p.err = err
		p.changed.Broadcast()
		p.mu.Unlock()
	}()
	return p
}

func (p *pump) run(open func() (io.ReadCloser, error), enc Encoding, ahead int, consumed *atomic.Int64) error {
	f, err := open()
	if err != nil {
		return err
	}
	defer f.Close()
	plain, release, err := decompress(countingReader{f, consumed})
	if err != nil {
		return err
	}
	defer release()
	text := enc.decode(plain)
	chunk := make([]byte, chunkSize)
	for {
		n, err := text.Read(chunk)
		if !p.put(chunk[:n], ahead) {
			return io.EOF
		}
		if err != nil {
			return err
		}
	}
}

// put waits until fewer than ahead bytes are in store, and adds chunk. It reports whether anyone still wants more.
func (p *pump) put(chunk []byte, ahead int) (wanted bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for len(p.data) >= ahead && !p.closed {
		p.changed.Wait()
	}
	p.data = append(p.data, chunk...)
	p.changed.Broadcast()
	return !p.closed
}

// take waits for bytes and appends all that there are to buf. An error comes only after the last byte.
func (p *pump) take(buf []byte) ([]byte, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for len(p.data) == 0 {
		if p.err != nil {
			return buf, p.err
		}
		p.changed.Wait()
	}
	buf = append(buf, p.data...)
	p.data = p.data[:0]
	p.changed.Broadcast()
	return buf, nil
}

func (p *pump) close() {
	p.mu.Lock()
	p.closed = true
	p.changed.Broadcast()
	p.mu.Unlock()
}
