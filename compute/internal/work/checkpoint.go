package work

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"encoding/hex"
	"fmt"
	"time"

	"github.com/fiberlift/fiberlift/compute/run"
)

// Checkpoints keeps the state of long computations, so that they resume after a kill.
type Checkpoints = run.Checkpoints

// Saver saves the state of one computation now and then. A nil Saver does nothing.
type Saver struct {
	store Checkpoints
	key   string
	next  time.Time
}

// Saver returns a saver for the computation that input identifies, or nil if no checkpoints are kept.
// The input is compared as it prints, and should begin with a name and version for the form of the state.
func (o Options) Saver(input ...any) *Saver {
	if o.Checkpoints == nil {
		return nil
	}
	hash := sha256.New()
	fmt.Fprintln(hash, input...)
	return &Saver{o.Checkpoints, hex.EncodeToString(hash.Sum(nil)), time.Now().Add(o.Checkpoints.Interval())}
}

// Resume reads the saved state into what state points to, and reports whether there was one.
// A damaged checkpoint counts as none: it costs time, never the answer.
func (s *Saver) Resume(state any) (bool, error) {
	if s == nil {
		return false, nil
	}
	data, err := s.store.Load(s.key)
	if err != nil {
		return false, fmt.Errorf("reading a checkpoint: %w", err)
	}
	body := len(data) - sha256.Size
	if body < 0 || sha256.Sum256(data[:body]) != [sha256.Size]byte(data[body:]) {
		return false, nil
	}
	return gob.NewDecoder(bytes.NewReader(data[:body])).Decode(state) == nil, nil
}

// Offer saves state() with encoding/gob if a save is due. Saving takes at most a twentieth of a long run.
func (s *Saver) Offer(state func() any) error {
	if s == nil || time.Now().Before(s.next) {
		return nil
	}
	start := time.Now()
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(state()); err != nil {
		return err
	}
	sum := sha256.Sum256(data.Bytes())
	if err := s.store.Save(s.key, append(data.Bytes(), sum[:]...)); err != nil {
		return fmt.Errorf("writing a checkpoint: %w", err)
	}
	s.next = time.Now()
	if s.store.Interval() > 0 {
		s.next = s.next.Add(max(s.store.Interval(), 20*time.Since(start)))
	}
	return nil
}
