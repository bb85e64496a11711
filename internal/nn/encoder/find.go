package encoder

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"treegraft/internal/hub"
)

// isFolder says whether a name is meant as a folder's: one that exists, or anything that the Hub could not have.
func isFolder(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir() || !hub.IsName(name)
}

// A folder is a source.
type folder string

func (f folder) find(file string, _ func(string) error) (string, error) {
	if !f.has(file) {
		return "", nil
	}
	return filepath.Join(string(f), file), nil
}

func (f folder) has(file string) bool {
	info, err := os.Stat(filepath.Join(string(f), file))
	return err == nil && info.Mode().IsRegular()
}

func openFolder(name string, o Options) (*Encoder, error) {
	path, err := filepath.Abs(hub.ExpandHome(name))
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(path); err != nil {
		return nil, fmt.Errorf("%w %s: %w", ErrMissing, name, errors.Unwrap(err))
	} else if !info.IsDir() {
		return nil, fmt.Errorf("%w %s: that is a file, not the folder that holds %s", ErrMissing, name, configFile)
	}
	f, err := locate(folder(path))
	if err != nil {
		return nil, explainLack(name, err)
	}
	return load(path, f, o)
}

// explainLack names the encoder in an error that says what it lacks. Other errors name their file already.
func explainLack(name string, err error) error {
	switch {
	case errors.Is(err, errOnlyPickle):
		return fmt.Errorf("cannot use the encoder %s: %w", name, err)
	case isLack(err):
		return fmt.Errorf("%w %s: %w", ErrMissing, name, err)
	}
	return err
}

func isLack(err error) bool { return errors.As(err, new(lackError)) }

// A repository is a source.
type repository struct{ *hub.Repository }

func (r repository) has(file string) bool { return r.Has(file) }

func (r repository) find(file string, check func(string) error) (string, error) {
	path, err := r.Fetch(file, check)
	if errors.Is(err, hub.ErrNotFound) {
		return "", nil
	}
	return path, err
}

// openFromHub looks through the cache, and downloads only if no snapshot there is a whole encoder.
// An older snapshot may be the one that a model was trained with, so all are tried for an expected hash.
func openFromHub(name string, o Options) (*Encoder, error) {
	settings := hub.FromEnvironment()
	settings.Log, settings.Progress = o.Log, o.Progress
	remote := repository{settings.Repository(name)}
	var different, lack error
	for _, snapshot := range remote.Snapshots() {
		f, err := locate(folder(snapshot))
		if isLack(err) {
			lack = cmp.Or(lack, err)
			continue
		} else if err != nil {
			return nil, err
		}
		e, err := load(name, f, o)
		if !errors.Is(err, ErrDifferent) {
			return e, err
		}
		different = cmp.Or(different, err)
	}
	if different != nil {
		return nil, different
	}

	f, err := locate(remote)
	switch {
	case err == nil:
		return load(name, f, o)
	case errors.Is(err, hub.ErrOffline) && errors.Is(lack, errOnlyPickle):
		return nil, explainLack(name, lack)
	case errors.Is(err, hub.ErrOffline):
		return nil, fmt.Errorf("%w %s: the cache in %s does not have all of it, and %w",
			ErrMissing, name, settings.Cache, err)
	case errors.Is(err, hub.ErrUnreachable):
		return nil, fmt.Errorf("%w %s: %w", ErrMissing, name, err)
	case errors.Is(err, errNoConfig):
		return nil, fmt.Errorf("%w %s: there is no such folder, and no such model on the Hub", ErrMissing, name)
	case errors.Is(err, hub.ErrRefused):
		return nil, fmt.Errorf("%w %s: there is no such folder, and %w; check the name or, for a private or gated model, "+
			"HF_TOKEN", ErrMissing, name, err)
	}
	return nil, explainLack(name, err)
}
