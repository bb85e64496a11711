package run

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"treegraft/internal/base/files"
	"treegraft/lib/stream"
)

// listName is the file in which a folder lists what runs have published, as lines of a name and its cksum.
// Anything else in the folder is the user's, and so is a listed file that has been changed.
const listName = ".induce"

// A Result is a step's output, and its name in the folder.
// One that is from nowhere takes away what an earlier run has published under that name.
type Result struct{ Name, From string }

// A list gives the checksums for each name. A name has two only while it is being replaced.
type list map[string][]string

func (f *Folder) readList() (list, error) {
	text, err := os.ReadFile(f.Path(listName))
	if errors.Is(err, fs.ErrNotExist) {
		return f.listEarliestFolder(), nil
	}
	if err != nil {
		return nil, err
	}
	l := list{}
	for line := range strings.Lines(string(text)) {
		if name, sum, found := strings.Cut(strings.TrimSpace(line), " "); found {
			l[name] = append(l[name], sum)
		}
	}
	return l, nil
}

// listEarliestFolder makes the list for a folder from before there were lists, which is known by its models.
func (f *Folder) listEarliestFolder() list {
	always := []string{"fmst.model", "fmalt.model", "projected.conll.zst"}
	perhaps := []string{"ftag.model", "source.conll.zst", "target.conll.zst", "links.zst", "source.ftag.model", "source.fmst.model"}
	l := list{}
	for _, name := range slices.Concat(always, perhaps) {
		sum, err := cksum(f.Path(name))
		if err == nil {
			l[name] = []string{sum}
		} else if slices.Contains(always, name) {
			return list{}
		}
	}
	return l
}

func (f *Folder) writeList(l list) error {
	var text []byte
	for _, name := range slices.Sorted(maps.Keys(l)) {
		for _, sum := range l[name] {
			text = append(text, name+" "+sum+"\n"...)
		}
	}
	staged := f.Work(listName)
	if err := writeWhole(staged, text); err != nil {
		return err
	}
	return os.Rename(staged, f.Path(listName))
}

// ownSum returns a file's checksum if a run published it, and it is still as it was. Otherwise it returns "".
func (f *Folder) ownSum(l list, name string) string {
	info, err := os.Lstat(f.Path(name))
	if err != nil || !info.Mode().IsRegular() {
		return ""
	}
	if sum, err := cksum(f.Path(name)); err == nil && slices.Contains(l[name], sum) {
		return sum
	}
	return ""
}

// Has reports whether the folder holds anything of that name.
func (f *Folder) Has(name string) bool {
	_, err := os.Lstat(f.Path(name))
	return err == nil
}

// Owns reports whether a run published the file, and it is still as it was.
func (f *Folder) Owns(name string) bool {
	l, err := f.readList()
	return err == nil && f.ownSum(l, name) != ""
}

// HalfPublished reports whether a run was cut off while it replaced any of these files, which may then not match.
func (f *Folder) HalfPublished(names ...string) bool {
	l, _ := f.readList() // with no list, nothing is being replaced
	return slices.ContainsFunc(names, func(name string) bool { return len(l[name]) > 1 })
}

// CheckFree returns an error if publishing any of these names would replace a file of the user's.
func (f *Folder) CheckFree(names ...string) error {
	l, err := f.readList()
	if err != nil {
		return stream.Position{File: f.Path(listName)}.Fatalf("cannot read: %w", files.Cause(err))
	}
	for _, name := range names {
		if f.Has(name) && f.ownSum(l, name) == "" {
			return stream.Position{File: f.Path(name)}.Fatalf(
				"this was not made by induce, or has been changed since; move it, or give another --out")
		}
	}
	return nil
}

// Publish puts copies of the results into the folder. Other files stay.
//
// The files cannot all be replaced in one move. So the list first gains their new checksums beside the old ones.
// Wherever a kill then comes, each file is whole and is known as ours, and the next run finishes the job.
func (f *Folder) Publish(results []Result) error {
	var names []string
	for _, result := range results {
		if result.From != "" {
			names = append(names, result.Name)
		}
	}
	if err := f.CheckFree(names...); err != nil {
		return err
	}
	l, err := f.readList()
	if err != nil {
		return err
	}
	final := maps.Clone(l)
	var changed, withdrawn []string
	for _, result := range results {
		if result.From == "" {
			delete(final, result.Name)
			if f.ownSum(l, result.Name) != "" {
				withdrawn = append(withdrawn, result.Name)
			}
			continue
		}
		sum, err := cksum(result.From)
		if err != nil {
			return err
		}
		final[result.Name] = []string{sum}
		if f.ownSum(l, result.Name) == sum {
			continue
		}
		if err := copyFile(result.From, f.staged(result.Name)); err != nil {
			return err
		}
		l[result.Name] = append(l[result.Name], sum)
		changed = append(changed, result.Name)
	}
	if err := f.writeList(l); err != nil {
		return err
	}
	for _, name := range withdrawn {
		if err := os.Remove(f.Path(name)); err != nil {
			return err
		}
	}
	for _, name := range changed {
		if err := os.Rename(f.staged(name), f.Path(name)); err != nil {
			return err
		}
	}
	return f.writeList(final)
}

// staged is where a file waits to be moved into the folder. Lock removes any that a kill leaves.
func (f *Folder) staged(name string) string { return f.Work(draftPrefix + name) }

func copyFile(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	return save(source, to)
}

// save writes all that r holds to a file, and to the disk.
func save(r io.Reader, name string) error {
	file, err := os.Create(name)
	if err != nil {
		return err
	}
	defer file.Close()
	if _, err := io.Copy(file, r); err != nil {
		return err
	}
	if err := file.Sync(); err != nil {
		return err
	}
	return file.Close()
}
