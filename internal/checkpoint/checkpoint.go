// Package checkpoint keeps the state of long computations in files, so that they resume after a kill.
package checkpoint

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/natefinch/atomic"
)

// Folder is a compute.Checkpoints with a file for each key. A key is a digest of the input, so the files of another
// problem are never taken for those of this one.
type Folder struct {
	path     string
	interval time.Duration
	used     sync.Map // the keys that have a file
}

// New returns checkpoints that are saved at most once in an interval. The folder is made by the first save.
func New(path string, interval time.Duration) *Folder { return &Folder{path: path, interval: interval} }

// Interval is the least time between two saves of one computation.
func (f *Folder) Interval() time.Duration { return f.interval }

// Load returns what was last saved under a key, or nil.
func (f *Folder) Load(key string) ([]byte, error) {
	state, err := os.ReadFile(filepath.Join(f.path, key))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	f.used.Store(key, nil)
	return state, err
}

// Save replaces what a key holds, wholly or not at all.
func (f *Folder) Save(key string, state []byte) error {
	if err := os.MkdirAll(f.path, 0o777); err != nil {
		return err
	}
	if err := atomic.WriteFile(filepath.Join(f.path, key), bytes.NewReader(state)); err != nil {
		return err
	}
	f.used.Store(key, nil)
	return nil
}

// Used reports whether a state has been saved or loaded.
func (f *Folder) Used() bool {
	for range f.used.Range {
		return true
	}
	return false
}

// Clear removes the states that were saved or loaded, once the result is safe, and the folder if nothing else is in it.
func (f *Folder) Clear() error {
	if !f.Used() {
		return nil
	}
	var failures []error
	for key := range f.used.Range {
		if err := os.Remove(filepath.Join(f.path, key.(string))); !errors.Is(err, fs.ErrNotExist) {
			failures = append(failures, err)
		}
	}
	f.used.Clear()
	_ = os.Remove(f.path) // fails unless it is empty
	return errors.Join(failures...)
}
