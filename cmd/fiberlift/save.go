package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
)

// output is a listing on its way to a file, or to standard output if the path is "-".
type output struct {
	path    string
	listing format.Listing
	write   func(io.Writer, format.Listing) error
}

// save writes every output beside its destination and only then moves them into place, so that a failed run leaves
// earlier files as they were.
func (s *session) save(outputs ...output) error {
	type draft struct{ name, destination string }
	var drafts []draft
	defer func() {
		for _, d := range drafts {
			os.Remove(d.name)
		}
	}()
	for _, o := range outputs {
		if o.path == "-" {
			if err := o.write(s.stdout, s.cancellable(o.listing, func(int) {})); err != nil {
				return err
			}
			continue
		}
		file, destination, err := createDraft(o.path)
		if err != nil {
			return err
		}
		if destination != "" {
			drafts = append(drafts, draft{file.Name(), destination})
		}
		if err := errors.Join(s.writeWithProgress(file, o), file.Close()); err != nil {
			return cannotWrite(o.path, err)
		}
	}
	for ; len(drafts) > 0; drafts = drafts[1:] {
		if err := os.Rename(drafts[0].name, drafts[0].destination); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) writeWithProgress(w io.Writer, o output) error {
	line := s.startProgress()
	defer line.stop()
	total, _ := o.listing.Count.Int64()
	return o.write(w, s.cancellable(o.listing, func(done int) {
		line.update(compute.Progress{Stage: "writing " + o.path, Done: done, Total: int(total)})
	}))
}

// cancellable returns a listing that now and then reports how far it is, and ends with the session.
func (s *session) cancellable(l format.Listing, report func(done int)) format.Listing {
	vectors := l.Vectors
	l.Vectors = func(yield func(compute.Vector, error) bool) {
		done := 0
		for v, err := range vectors {
			if done%256 == 0 && err == nil {
				report(done)
				err = s.ctx.Err()
			}
			done++
			if !yield(v, err) || err != nil {
				return
			}
		}
	}
	return l
}

// createDraft opens a new file that is to replace destination, which is path with its links followed.
// A device or a pipe cannot be replaced; it is opened itself, and destination is empty.
func createDraft(path string) (file *os.File, destination string, err error) {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		file, err = os.OpenFile(path, os.O_WRONLY, 0)
		return file, "", cannotWrite(path, err)
	}
	destination, err = filepath.EvalSymlinks(path)
	if err != nil {
		destination = path
	}
	name := filepath.Join(filepath.Dir(destination), ".fiberlift-"+rand.Text()[:10])
	file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil && old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return file, destination, cannotWrite(path, err)
}

// checkWritable finds a destination that cannot be written before the computation rather than after it.
func checkWritable(path string) error {
	if path == "" || isStream(path) {
		return nil
	}
	file, _, err := createDraft(path)
	if err != nil {
		return err
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// isStream reports whether path is standard output, a device or a pipe.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// cannotWrite names the destination in place of its draft. It passes nil on.
func cannotWrite(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, failure.Err)
	}
	return err
}

// sameFile reports whether two paths name one file, which need not exist yet. An empty path names none.
func sameFile(a, b string) bool {
	first, err1 := os.Stat(a)
	second, err2 := os.Stat(b)
	if err1 == nil && err2 == nil {
		return os.SameFile(first, second)
	}
	return a != "" && b != "" && filepath.Base(a) == filepath.Base(b) &&
		(a == b || sameFile(filepath.Dir(a), filepath.Dir(b)))
}

// saveAndReport saves outputs that come from no computation.
func (s *session) saveAndReport(outputs ...output) error {
	if err := s.save(outputs...); err != nil {
		return err
	}
	s.reportWritten(outputs)
	return nil
}

func (s *session) reportWritten(outputs []output) {
	for _, o := range outputs {
		if o.path != "-" {
			s.note("Wrote %s", o.path)
		}
	}
}
