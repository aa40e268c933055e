package doubling

import (
	"github.com/quadnotes/quadnotes/internal/runs"
	"github.com/quadnotes/quadnotes/lib/design"
)

// generate is design.Generate for a generator of runs.
var generate = runs.NewFamily.(func(order, n int, g runs.Generator) (design.Family, error))

func pairOf(y, z int) runs.Pair { return runs.Pair{Y: uint16(y), Z: uint16(z)} }

// A batch gathers runs on their way to a generator's yield.
type batch struct {
	runs    [128]runs.Run
	n       int
	yield   func([]runs.Run) bool
	stopped bool
}

// add adds a run. Its pairs must not change before the next flush.
func (b *batch) add(w, x int, pairs []runs.Pair) {
	r := &b.runs[b.n]
	r.W, r.X, r.Pairs = w, x, pairs
	if b.n++; b.n == len(b.runs) {
		b.flush()
	}
}

func (b *batch) flush() {
	if b.n > 0 && !b.stopped {
		b.stopped = !b.yield(b.runs[:b.n])
	}
	b.n = 0
}
