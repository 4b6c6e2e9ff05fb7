package main

import (
	"context"
	"errors"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/limit"
)

// deliverPart is what a run that reached a limit after this time can still give. Project-and-lift holds no finished
// move before its last step, so the basis is computed anew up to rising degrees, for a tenth of that time.
// It goes to FILE.partial, where it cannot be taken for the whole.
func (f basisFlags) deliverPart(s *session, p *project, elapsed time.Duration) {
	if _, reached := errors.AsType[*compute.LimitError](context.Cause(s.ctx)); !reached {
		return
	}
	ctx, release := limit.Caps{Time: limit.Duration(min(elapsed/10+1, time.Minute)), Memory: s.MemoryLimit}.Watch(s.unlimited)
	defer release()
	brief := s.withoutLimits()
	brief.ctx = ctx
	var part *compute.Result
	for degree := 2; ctx.Err() == nil && (p.request.MaxDegree == 0 || degree < p.request.MaxDegree); degree += 1 + degree/6 {
		request := p.request
		request.MaxDegree = degree
		result, err := brief.compute(request)
		if err != nil {
			break
		}
		part = result
	}
	if part == nil || part.Count.IsZero() {
		return
	}
	f.Orbits = ""
	if f.Out != "" {
		if isStream(f.Out) {
			return
		}
		f.Out += ".partial"
	}
	if err := f.present(s.withoutLimits(), p, part, nil); err != nil {
		s.warn("%v", err)
	}
}

// withoutLimits returns a session that only Ctrl-C ends, and that leaves the checkpoints of s as they are.
func (s *session) withoutLimits() *session {
	free := *s
	free.ctx, free.checkpoints = s.unlimited, nil
	return &free
}
