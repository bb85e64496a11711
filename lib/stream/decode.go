package stream

import "io"

// Decode returns the bytes of src, unpacked and converted as a Reader's are, but neither cut into lines nor checked.
// It is for formats such as XML, in which a line may be a whole file. Closing the result does not close src.
func Decode(src io.Reader, enc Encoding) (io.ReadCloser, error) {
	plain, release, err := decompress(src)
	if err != nil {
		return nil, err
	}
	return readCloser{enc.decode(plain), func() error { release(); return nil }}, nil
}
