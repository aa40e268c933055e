package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/quadnotes/quadnotes/lib/design"
)

// programBytes allows for the program's own code, stacks and buffers.
const programBytes = 32 << 20

// collectRarely holds the garbage collector back, within the cap s, until restore is
// called. Its early rounds free little, and take a few percent of a short build.
func (s byteSize) collectRarely() (restore func()) {
	debug.SetMemoryLimit(max(int64(s), programBytes) - programBytes/2)
	percent := debug.SetGCPercent(400)
	return func() { debug.SetGCPercent(percent) }
}

// check checks f so that the whole process stays within the cap s: the checker
// gets what the program and the family's own tables leave.
func (s byteSize) check(ctx context.Context, f design.Family) (design.Report, error) {
	var stats runtime.MemStats
	if runtime.ReadMemStats(&stats); stats.HeapSys > uint64(s)/32 { // else garbage is not worth the wait
		debug.FreeOSMemory()
		runtime.ReadMemStats(&stats)
	}
	v := int64(f.Order()) // a doubling sorts a starting system of v³/16 bytes on each of two cores
	taken := int64(stats.HeapInuse) + programBytes + v*v*v/8
	debug.SetMemoryLimit(max(int64(s), taken) - programBytes/2)
	report, err := design.CheckWith(ctx, f, design.Options{Memory: max(1, int64(s)-taken)})
	if errors.Is(err, design.ErrMemory) {
		err = fmt.Errorf("%w, besides the %d MiB already in use; raise --memory", err, taken>>20)
	}
	return report, err
}
