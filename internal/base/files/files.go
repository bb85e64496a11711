// Package files answers small questions about files, in the same way for every tool.
package files

import (
	"errors"
	"io/fs"
	"os"
)

// Same reports whether two names lead to one regular file.
func Same(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}

// Cause strips the operation and the path from an error, for a message that names the file in its own way.
func Cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}
