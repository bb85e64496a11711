package stream

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"treegraft/internal/base/memory"
)

// The bytes with which compressed files start.
const (
	zstdMagic = "\x28\xb5\x2f\xfd"
	gzipMagic = "\x1f\x8b"
	xzMagic   = "\xfd7zXZ\x00"
)

// ordinaryWindow is how far back any level of zstd or xz looks, unless it is asked for more.
const ordinaryWindow = 128 << 20

// decompress returns the bytes of raw, unpacked if they are compressed. Call release when they have been read.
func decompress(raw io.Reader) (plain *bufio.Reader, release func(), err error) {
	r := bufio.NewReaderSize(raw, chunkSize)
	if _, err := r.Peek(1); err != nil && err != io.EOF {
		return nil, nil, fmt.Errorf("cannot read: %w", withoutPath(err))
	}
	var u unpacker
	release = func() {}
	switch {
	case startsWith(r, zstdMagic), startsSkippableFrame(r):
		u.format = "zstd"
		u.r, release, err = openZstd(r)
	case startsWith(r, gzipMagic):
		u.format = "gzip"
		u.r = &gzipMembers{packed: r}
	case startsWith(r, xzMagic):
		u.format = "xz"
		u.r, err = openXZ(r)
	case startsBzip2(r):
		u.format = "bzip2"
		u.r = bzip2.NewReader(r)
	default:
		return r, release, refuseForeign(r)
	}
	if err != nil {
		return nil, nil, explain(u.format, err)
	}
	plain = bufio.NewReaderSize(&u, chunkSize)
	if err := refuseForeign(plain); err != nil {
		release()
		return nil, nil, err
	}
	return plain, release, nil
}

// startsWith waits for no more bytes than it needs, so a one-byte line from a coprocess gets through.
func startsWith(r *bufio.Reader, magic string) bool {
	for n := 1; n <= len(magic); n++ {
		if b, err := r.Peek(n); err != nil || b[n-1] != magic[n-1] {
			return false
		}
	}
	return true
}

// startsSkippableFrame recognises the frames in which pzstd and others keep their own data.
// There are sixteen kinds, which differ in the low half of the first byte.
func startsSkippableFrame(r *bufio.Reader) bool {
	first, err := r.Peek(1)
	return err == nil && first[0]&0xf0 == 0x50 && startsWith(r, string(first)+"\x2a\x4d\x18")
}

// startsBzip2 looks past the three letters, which text could start with too, for the mark of a block or of the end.
func startsBzip2(r *bufio.Reader) bool {
	if !startsWith(r, "BZh") {
		return false
	}
	const blockMark, endMark = "1AY&SY", "\x17\x72\x45\x38\x50\x90"
	peeked, err := r.Peek(len("BZh9"))
	header := string(peeked)
	return err == nil && (startsWith(r, header+blockMark) || startsWith(r, header+endMark))
}

// foreignFormats are the files that we know but cannot read.
var foreignFormats = []struct{ magic, name, advice string }{
	{"\x04\x22\x4d\x18", "lz4", "pipe it through lz4 -dc"},
	{"\x5d\x00\x00", "in the old lzma format", "pipe it through xz -dc"},
	{"LZIP\x01", "lzip", "pipe it through lzip -dc"},
	{"PK\x03\x04", "a zip archive or a spreadsheet", "unpack it, or save it as tab-separated text"},
	{"7z\xbc\xaf\x27\x1c", "a 7z archive", "unpack it"},
	{"\xd0\xcf\x11\xe0", "a Word or Excel file", "save it as plain or tab-separated text"},
	{`{\rtf1`, "RTF", "save it as plain text"},
	{"%PDF-", "PDF", "take out its text with pdftotext"},
	{gzipMagic, "compressed twice", "unpack it once"},
	{zstdMagic, "compressed twice", "unpack it once"},
	{xzMagic, "compressed twice", "unpack it once"},
}

func refuseForeign(r *bufio.Reader) error {
	for _, f := range foreignFormats {
		if startsWith(r, f.magic) {
			return fmt.Errorf("this seems to be %s; %s", f.name, f.advice)
		}
	}
	// A tar archive opens with a name padded with zeros, and has its magic further on.
	const tarMagicAt, tarMagic = 257, "ustar"
	start, _ := r.Peek(r.Buffered()) // which cannot wait or fail
	if len(start) > tarMagicAt && bytes.HasPrefix(start[tarMagicAt:], []byte(tarMagic)) && start[tarMagicAt-1] == 0 {
		return errors.New("this seems to be a tar archive; unpack it, or pipe one file out of it with tar -xOf ARCHIVE FILE")
	}
	return nil
}

// gzipMembers reads one gzip member after another. Unlike gzip.Reader,
// it passes over the zeros with which tapes and some archivers pad a file.
type gzipMembers struct {
	packed   *bufio.Reader
	member   gzip.Reader
	inMember bool
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	if !g.inMember {
		if err := g.nextMember(); err != nil {
			return 0, err
		}
	}
	n, err := g.member.Read(p)
	if err == io.EOF {
		g.inMember = false
		return n, nil
	}
	return n, err
}

func (g *gzipMembers) nextMember() error {
	for {
		next, err := g.packed.Peek(1)
		if err != nil {
			return err
		}
		if next[0] != 0 {
			break
		}
		_, _ = g.packed.Discard(1) // it has just been peeked at
	}
	if err := g.member.Reset(g.packed); err != nil {
		return unexpected(err)
	}
	g.member.Multistream(false)
	g.inMember = true
	return nil
}

// unexpected is for an error met in the middle of something, where the end of the input is a fault.
func unexpected(err error) error {
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}

// An xzReader refuses a file that is cut short between two blocks, which package xz takes for a clean end.
type xzReader struct {
	packed tailReader
	plain  io.Reader
}

func openXZ(r io.Reader) (io.Reader, error) {
	x := &xzReader{packed: tailReader{r: r}}
	config := xz.ReaderConfig{DictCap: max(lzma.MinDictCap, min(ordinaryWindow, memory.Available()))}
	plain, err := config.NewReader(bufio.NewReader(&x.packed))
	x.plain = plain
	return x, err
}

func (x *xzReader) Read(p []byte) (int, error) {
	const footerMagic = "YZ"
	n, err := x.plain.Read(p)
	if err == io.EOF && string(x.packed.tail[:]) != footerMagic {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// A tailReader remembers the last two bytes that were not zero, and so not padding.
type tailReader struct {
	r    io.Reader
	tail [2]byte
}

func (t *tailReader) Read(p []byte) (int, error) {
	n, err := t.r.Read(p)
	for _, c := range p[:n] {
		if c != 0 {
			t.tail = [2]byte{t.tail[1], c}
		}
	}
	return n, err
}

// An unpacker explains a decompressor's error, and repeats it: bufio reports an error only once.
type unpacker struct {
	r      io.Reader
	format string
	err    error
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	// An empty gzip member gives neither bytes nor an error, and bufio gives up after a hundred of those.
	for n == 0 && len(p) > 0 && u.err == nil {
		n, u.err = u.r.Read(p)
		if u.err != nil && u.err != io.EOF {
			u.err = explain(u.format, u.err)
		}
	}
	return n, u.err
}

// xzFilterErrors are what package xz, which has no error values for them, says of any filter but LZMA2 alone.
// It has checked the block header's CRC by then, so the file is not corrupt.
var xzFilterErrors = []string{"xz: unsupported filter count", "xz: invalid filter id"}

// explain turns a decompressor's error into advice.
func explain(format string, err error) error {
	var dictionary *lzma.ErrDictSize
	overWindow := errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded)
	switch {
	case err == errNoRoomForWindow, overWindow && memory.Available() != memory.Unlimited:
		return errNoRoomForWindow
	case overWindow:
		return errors.New("the zstd window is over the limit of 2 GiB; compress the file again with a smaller --long")
	case errors.As(err, &dictionary):
		return errors.New("the xz dictionary is over the limit of 128 MiB, or of what ulimit leaves; " +
			"pipe the file through xz -dc")
	case slices.Contains(xzFilterErrors, err.Error()):
		return errors.New("the xz file uses a filter that is not supported, such as --delta or --x86; " +
			"pipe it through xz -dc")
	}
	return fmt.Errorf("the %s data is truncated or corrupt (%v); copy or make the file again", format, err)
}
