package encoded

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"treegraft/internal/nn/encoder"
)

// A cache is a folder of files, each a series of records with a header before each. A process reads those that are
// there when it starts, and appends to a new one of its own. So any number may share the folder with no lock, and a
// killed one leaves at worst a cut record at the end of its file. Whatever is cut or damaged is encoded again.
type cache struct {
	// prefix starts the names of the files that were made by this encoder in this way.
	dir, prefix string

	mu    sync.Mutex
	index map[key]location
	// own is the file that this process writes, once it has something to add, and end is its size.
	own *os.File
	end int64
}

type location struct {
	file   *os.File
	offset int64 // of the data
	header
}

type header struct {
	Key  key
	Size uint32
	Sum  uint32 // CRC-32C of the key and the data
}

const (
	cacheSuffix = ".vectors"
	// cacheFormat must rise when the same encoder and words would give another record.
	cacheFormat = 1
)

var (
	headerBytes = binary.Size(header{})
	castagnoli  = crc32.MakeTable(crc32.Castagnoli)
)

func checksum(k key, data []byte) uint32 {
	return crc32.Update(crc32.Checksum(k[:], castagnoli), castagnoli, data)
}

func cacheError(path string, err error) error {
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot use the cache %s: %w; give --cache a folder that can be written, with room on its disk",
		path, err)
}

func openCache(dir string, e *encoder.Encoder) (*cache, error) {
	method := fmt.Sprintln(cacheFormat, e.Hash(), e.Layers(), e.Pooled(), e.Arithmetic())
	c := &cache{dir: dir, prefix: digest(method) + "-", index: map[key]location{}}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, cacheError(dir, err)
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, cacheError(dir, err)
	}
	for _, entry := range entries {
		name := entry.Name()
		if strings.HasPrefix(name, c.prefix) && strings.HasSuffix(name, cacheSuffix) && entry.Type().IsRegular() {
			if err := c.scan(filepath.Join(dir, name)); err != nil {
				return nil, cacheError(filepath.Join(dir, name), err)
			}
		}
	}
	return c, nil
}

// scan adds a file's whole records to the index. The file stays open.
func (c *cache) scan(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	info, err := file.Stat()
	if err != nil {
		return errors.Join(err, file.Close())
	}
	text := make([]byte, headerBytes)
	for at := (location{file: file}); ; at.offset += int64(at.Size) {
		if _, err := file.ReadAt(text, at.offset); err != nil {
			return nil // this is the end, or as much as can be read
		}
		_, _ = binary.Decode(text, binary.LittleEndian, &at.header) // text has the right size
		at.offset += int64(headerBytes)
		if at.Size == 0 || at.offset+int64(at.Size) > info.Size() {
			return nil
		}
		// A sentence is here twice if two processes met it at once, or if one copy was damaged.
		if _, twice := c.index[at.Key]; !twice || at.load() != nil {
			c.index[at.Key] = at
		}
	}
}

// load returns the data, or nil if it is damaged.
func (at location) load() []byte {
	data := make([]byte, at.Size)
	if _, err := at.file.ReadAt(data, at.offset); err != nil || checksum(at.Key, data) != at.Sum {
		return nil
	}
	return data
}

func (c *cache) get(k key, size int) (record, bool) {
	c.mu.Lock()
	at, found := c.index[k]
	c.mu.Unlock()
	if !found || int(at.Size) != size {
		return record{}, false
	}
	data := at.load()
	return record{data: data, file: at.file, offset: at.offset}, data != nil
}

func (c *cache) put(k key, data []byte) (record, error) {
	h := header{Key: k, Size: uint32(len(data)), Sum: checksum(k, data)}
	text, _ := binary.Append(nil, binary.LittleEndian, h) // fails only for types of no fixed size
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.own == nil {
		file, err := os.CreateTemp(c.dir, c.prefix+"*"+cacheSuffix)
		if err != nil {
			return record{}, cacheError(c.dir, err)
		}
		c.own = file
	}
	if _, err := c.own.WriteAt(append(text, data...), c.end); err != nil {
		return record{}, cacheError(c.dir, err)
	}
	at := location{file: c.own, offset: c.end + int64(headerBytes), header: h}
	c.index[k], c.end = at, at.offset+int64(len(data))
	return record{data: data, file: at.file, offset: at.offset}, nil
}
