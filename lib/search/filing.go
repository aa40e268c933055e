package search

import (
	"slices"
	"sync"

	"github.com/quadnotes/quadnotes/lib/design"
	"github.com/quadnotes/quadnotes/lib/internal/runs"
)

// A filing sorts the blocks of a system by their two least points, in one pass. In an
// SQS the blocks that start with w and x share no other point, so room for them can
// be set aside beforehand. The order is at most MaxOrder.
type filing struct {
	order  int
	slots  []slot // entry w·order+x
	pairs  []runs.Pair
	excess []runs.Run // the blocks for which there was no room, in a system that is not an SQS
}

// A slot is the part of pairs that is still free for the blocks that start with two points.
type slot struct{ next, end uint32 }

func newFiling(order int) *filing {
	f := &filing{order: order, slots: make([]slot, order*order)}
	var end uint32
	for w := range order {
		for x := w + 1; x < order; x++ {
			end += f.room(x)
			f.slots[w*order+x].end = end
		}
	}
	f.pairs = make([]runs.Pair, end+1) // the excess goes to the last
	return f
}

func (f *filing) room(x int) uint32 { return uint32(f.order-1-x) / 2 }

func (f *filing) clear() *filing {
	for w := range f.order {
		slots := f.slots[w*f.order:][:f.order]
		for x := w + 1; x < len(slots); x++ {
			slots[x].next = slots[x].end - f.room(x)
		}
	}
	f.excess = f.excess[:0]
	return f
}

// An entry is a block on its way into a filing.
type entry struct {
	slot uint32
	pair runs.Pair
}

// entries is how many blocks are filed at a time. Working out their slots in a loop of its
// own is twice as fast as filing each block at once.
const entries = 512

func (f *filing) file(batch []entry) {
	var places [entries]uint32
	slots, pairs := f.slots, f.pairs
	for i, e := range batch {
		s := &slots[e.slot]
		if places[i] = s.next; s.next < s.end {
			s.next++
			continue
		}
		places[i] = uint32(len(pairs) - 1)
		f.excess = append(f.excess, runs.Run{W: int(e.slot) / f.order, X: int(e.slot) % f.order, Pairs: []runs.Pair{e.pair}})
	}
	for i, e := range batch {
		pairs[places[i]] = e.pair
	}
}

// add files sorted blocks, and always wants more.
func (f *filing) add(blocks []design.Block) bool {
	var batch [entries]entry
	for blocks := range slices.Chunk(blocks, entries) {
		for i := range blocks {
			b := &blocks[i]
			batch[i] = entry{uint32(b[0]*f.order + b[1]), runs.Pair{Y: uint16(b[2]), Z: uint16(b[3])}}
		}
		f.file(batch[:len(blocks)])
	}
	return true
}

// after returns the last two points of the blocks that start with w < x.
func (f *filing) after(w, x int) []runs.Pair {
	s := f.slots[w*f.order+x]
	return f.pairs[s.end-f.room(x) : s.next]
}

func (f *filing) emit(yield func([]runs.Run) bool) {
	list := make([]runs.Run, f.order)
	for w := range f.order - 1 {
		for x := w + 1; x < f.order; x++ {
			r := &list[x]
			r.W, r.X, r.Pairs = w, x, f.after(w, x)
		}
		if !yield(list[w+1:]) {
			return
		}
	}
	yield(f.excess)
}

// runsOfPoint has room for the blocks of a system that start with one point.
type runsOfPoint struct {
	list  [MaxOrder]runs.Run
	pairs [MaxOrder * MaxOrder / 4]runs.Pair
}

var spareRuns = sync.Pool{New: func() any { return new(runsOfPoint) }}

// emitShifted gives the image of the system under a shift that fixes the first half,
// with nothing to sort again. The blocks that start with two points there keep those.
// For the rest it uses a translation that fixes the system, and acts on the second half
// as the shift does: undoing it first moves only the one point in the first half.
func (f *filing) emitShifted(shift, translation []int, yield func([]runs.Run) bool) {
	var image [MaxOrder]uint16
	for x, y := range shift {
		image[x] = uint16(y)
	}
	v := f.order
	spare := spareRuns.Get().(*runsOfPoint)
	defer spareRuns.Put(spare)
	list, room := spare.list[:v], spare.pairs[:]
	for w := range v - 1 {
		x, free, from := w+1, room, w
		for ; x < v/2; x++ {
			r, pairs := &list[x], f.after(w, x)
			r.W, r.X, r.Pairs, free = w, x, free[:len(pairs)], free[len(pairs):]
			relabel(r.Pairs, pairs, &image)
		}
		if w < v/2 {
			from = translation[w]
		}
		for ; x < v; x++ {
			r := &list[x]
			r.W, r.X, r.Pairs = w, x, f.after(from, x)
		}
		if !yield(list[w+1:]) {
			return
		}
	}
}

// relabel is out of line so that its loop keeps every variable in a register.
//
//go:noinline
func relabel(out, pairs []runs.Pair, image *[MaxOrder]uint16) {
	for i, p := range pairs[:len(out)] {
		y, z := image[p.Y%MaxOrder], image[p.Z%MaxOrder]
		out[i] = runs.Pair{Y: min(y, z), Z: max(y, z)}
	}
}
