//go:build !unix

package stream

import (
	"io/fs"
	"os"
)

// copyOwner does nothing here: a new file takes its permissions from its directory.
func copyOwner(*os.File, fs.FileInfo) error { return nil }
