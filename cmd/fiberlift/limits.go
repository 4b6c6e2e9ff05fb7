package main

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
	"time"
)

// limits end a run with statusLimit.
type limits struct {
	TimeLimit   duration `placeholder:"TIME" help:"Stop after this time, such as 90s, 20m or 12h."`
	MemoryLimit byteSize `placeholder:"SIZE" help:"Stop at this much memory, such as 500M or 8G."`
}

// limit returns a context that ends at a limit, with the limit as its cause.
func (l limits) limit(parent context.Context) (ctx context.Context, release func()) {
	ctx, cancel := context.WithCancelCause(parent)
	before := debug.SetMemoryLimit(-1)
	if l.MemoryLimit > 0 {
		// The collector aims below the limit, so that only memory in use can reach it.
		debug.SetMemoryLimit(int64(l.MemoryLimit) / 10 * 9)
		go watchMemory(ctx, l.MemoryLimit, cancel)
	}
	if limit := time.Duration(l.TimeLimit); limit > 0 {
		timer := time.AfterFunc(limit, func() { cancel(pastLimit("the time limit of %v was reached", limit)) })
		context.AfterFunc(ctx, func() { timer.Stop() })
	}
	return ctx, func() {
		cancel(nil)
		debug.SetMemoryLimit(before)
	}
}

func watchMemory(ctx context.Context, limit byteSize, cancel context.CancelCauseFunc) {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	exceeded := func() bool {
		metrics.Read(samples)
		return byteSize(samples[0].Value.Uint64()-samples[1].Value.Uint64()) > limit
	}
	for ; ctx.Err() == nil; time.Sleep(10 * time.Millisecond) {
		if !exceeded() {
			continue
		}
		if debug.FreeOSMemory(); exceeded() {
			cancel(pastLimit("the memory limit of %v was reached", limit))
		}
	}
}

// duration is a flag such as 20m. A bare number counts seconds.
type duration time.Duration

func (d *duration) UnmarshalText(text []byte) error {
	value, err := time.ParseDuration(string(text))
	if err != nil {
		value, err = time.ParseDuration(string(text) + "s")
	}
	if err != nil || value <= 0 {
		return fmt.Errorf("%q is not a time such as 90s, 20m or 12h", text)
	}
	*d = duration(value)
	return nil
}

// byteSize is a flag such as 8G, where a unit is 1024 of the one before. It is a float, as listings outgrow 2⁶⁴ bytes.
type byteSize float64

const sizeUnits = "KMGTPE"

func (b *byteSize) UnmarshalText(text []byte) error {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(string(text)), "B"), "I")
	if last := len(number) - 1; last > 0 {
		unit := 1 + strings.IndexByte(sizeUnits, number[last])
		value, err := strconv.ParseFloat(strings.TrimSpace(number[:last]), 64)
		if value = math.Ldexp(value, 10*unit); err == nil && unit > 0 && value >= 1 && value < math.MaxInt64 {
			*b = byteSize(value)
			return nil
		}
	}
	return fmt.Errorf("%q is not a size with a unit, such as 500M or 8G", text)
}

func (b byteSize) String() string {
	unit := "bytes"
	for i := 0; i < len(sizeUnits) && b >= 1024; i++ {
		b, unit = b/1024, sizeUnits[i:i+1]+"B"
	}
	if b >= 1e6 {
		return fmt.Sprintf("%.2g %s", float64(b), unit)
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", float64(b)), ".0") + " " + unit
}
