package run

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"treegraft/internal/base/files"
	"treegraft/lib/stream"
)

// correctionsName is the part of a folder that holds every set of corrections, byte for byte as it was given.
// A file there is named for its turn and for the user's file, as in 002-round2.conllu. None is ever changed or removed.
const correctionsName = "corrections"

// Corrections returns the paths of the kept sets, the earliest first.
func (f *Folder) Corrections() (paths []string) {
	entries, _ := os.ReadDir(f.Path(correctionsName)) // there may be none
	for _, entry := range entries {
		if entry.Type().IsRegular() && turnOf(entry.Name()) > 0 {
			paths = append(paths, f.Path(correctionsName+"/"+entry.Name()))
		}
	}
	slices.SortStableFunc(paths, func(a, b string) int { return cmp.Compare(turnOf(a), turnOf(b)) })
	return paths
}

// turnOf returns the number that starts a kept file's name, or 0.
func turnOf(path string) int {
	digits, _, _ := strings.Cut(filepath.Base(path), "-")
	turn, _ := strconv.Atoi(digits)
	return turn
}

// newCorrections returns where to keep those of the files that the folder does not have yet.
func (f *Folder) newCorrections(given []string) (keep []Result) {
	have, turn := map[string]bool{}, 0
	for _, path := range f.Corrections() {
		have[digest(path)] = true
		turn = turnOf(path)
	}
	for _, file := range given {
		content := digest(file)
		if content == "" || have[content] {
			continue
		}
		have[content] = true
		turn++
		keep = append(keep, Result{Name: fmt.Sprintf("%s/%03d-%s", correctionsName, turn, shortName(file)), From: file})
	}
	return keep
}

// shortName is a file's own name, or its end if the turn would make it too long for a file system.
func shortName(path string) string {
	const mostLetters = 60 // of up to four bytes each
	letters := []rune(filepath.Base(path))
	return string(letters[max(len(letters)-mostLetters, 0):])
}

// KeepCorrections copies into the folder those of the files that it does not have yet. It returns their new paths.
func (f *Folder) KeepCorrections(given []string) (kept []string, err error) {
	for _, set := range f.newCorrections(given) {
		staged := f.staged(correctionsName)
		if err := os.MkdirAll(f.Path(correctionsName), 0o777); err != nil {
			return nil, err
		}
		if err := copyFile(set.From, staged); err != nil {
			return nil, err
		}
		if f.Has(set.Name) {
			return nil, stream.Position{File: f.Path(set.Name)}.Fatalf("this is in the way of your corrections; move it")
		}
		if err := os.Rename(staged, f.Path(set.Name)); err != nil {
			return nil, err
		}
		kept = append(kept, f.Path(set.Name))
	}
	return kept, nil
}

// Spool copies an input that can be read only once into the folder's hidden part, under a name of its own.
func (f *Folder) Spool(input string, stdin io.Reader, name string) (path string, err error) {
	path = f.Work(name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", err
	}
	if input == "-" {
		return path, save(stdin, path)
	}
	file, err := os.Open(input)
	if err != nil {
		return "", stream.Position{File: input}.Fatalf("cannot open: %w", files.Cause(err))
	}
	defer file.Close()
	return path, save(file, path)
}
