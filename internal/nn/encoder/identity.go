package encoder

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"treegraft/internal/nn/pieces"
	"treegraft/lib/stream"
)

type digest = [sha256.Size]byte

// identity is the hash of all that decides an encoder's vectors. It is not a hash of files, so a copy that transformers
// has saved anew, without the layers on top or in several shards, is still the same encoder.
//
// Models store this hash. So nothing that goes into it, here or in the two digests, may ever change.
func identity(c config, tokenizer *pieces.Tokenizer, weights digest) string {
	hash := sha256.New()
	fmt.Fprintf(hash, "%d %d %g %x %x", c.Heads, c.firstPosition(), c.Epsilon, tokenizer.Digest(), weights)
	return hex.EncodeToString(hash.Sum(nil))
}

// digest covers every byte of the encoder's tensors. Reading a gigabyte takes as long as all the rest of
// starting, and far longer from a slow disk, so for large files the result is kept.
func (all *tensors) digest(c config, jobs int) (digest, error) {
	memo := all.memoPath(c)
	if kept, err := os.ReadFile(memo); err == nil && len(kept) == sha256.Size {
		return digest(kept), nil
	}
	sum, err := all.computeDigest(c, jobs)
	if err == nil && memo != "" && os.MkdirAll(filepath.Dir(memo), 0o777) == nil {
		_ = os.WriteFile(memo, sum[:], 0o666) // if it fails, or is cut short, the next run only computes it again
	}
	return sum, err
}

// computeDigest hashes stretches of the tensors apart, so that all cores can help, and then those hashes.
func (all *tensors) computeDigest(c config, jobs int) (digest, error) {
	const stretchSize = 16 << 20
	whole := sha256.New()
	var stretches []io.Reader
	for _, want := range c.expected() {
		t := all.byName[want.name]
		fmt.Fprintln(whole, want.name, t.Type, t.Shape)
		for from := int64(0); from < t.size(); from += stretchSize {
			stretches = append(stretches, io.NewSectionReader(t.bytes(), from, stretchSize))
		}
	}
	sums, errs := make([][]byte, len(stretches)), make([]error, len(stretches))
	stream.Each(jobs, len(stretches), func(_, i int) {
		hash := sha256.New()
		_, errs[i] = io.Copy(hash, stretches[i])
		sums[i] = hash.Sum(nil)
	})
	for _, sum := range sums {
		whole.Write(sum)
	}
	return digest(whole.Sum(nil)), cmp.Or(errs...)
}

// smallestMemoized is the size of weights whose digest is worth keeping.
var smallestMemoized int64 = 64 << 20

// memoPath is where the digest of these files is kept, or "" if it is not. The name stands for the files' paths, sizes
// and times, so a file that is written again is read again.
func (all *tensors) memoPath(c config) string {
	// A file as new as this could still change without its time showing it.
	const coarsestClock = 2 * time.Second
	key := sha256.New()
	fmt.Fprintln(key, c.Layers)
	var size int64
	for _, file := range all.files {
		info, err := file.Stat()
		if err != nil || time.Since(info.ModTime()).Abs() < coarsestClock {
			return ""
		}
		path, err := filepath.EvalSymlinks(file.Name())
		if err != nil {
			return ""
		}
		fmt.Fprintf(key, "%q %d %d\n", path, info.Size(), info.ModTime().UnixNano())
		size += info.Size()
	}
	cache, err := os.UserCacheDir()
	if err != nil || size < smallestMemoized {
		return ""
	}
	return filepath.Join(cache, "treegraft", "encoder-digests", hex.EncodeToString(key.Sum(nil)))
}
