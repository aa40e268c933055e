package search

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/quadnotes/quadnotes/lib/design"
	"github.com/quadnotes/quadnotes/lib/internal/perm"
)

// A table lists a group. For each point it has the images under all the elements,
// packed four to a word, and the identity fills the last word. A point's images are
// worked out when they are first wanted, since a few base blocks name few points.
type table struct {
	elements int
	images   []func() []uint64
}

// tabulate returns the table of a group, or nil if the group is too large.
func tabulate(order int, generators [][]int) *table {
	group := perm.NewSmallGroup(order, generators, maxImages/order)
	if group == nil {
		return nil
	}
	t, transversals := &table{int(group.Order().Int64()), make([]func() []uint64, order)}, group.Transversals()
	for x := range t.images {
		t.images[x] = sync.OnceValue(func() []uint64 { return imagesOf(x, transversals, t.elements) })
	}
	return t
}

// imagesOf returns the row of a table for the point x.
func imagesOf(x int, transversals [][]perm.Perm, elements int) []uint64 {
	words := make([]uint64, (elements+3)/4)
	images := append(make([]uint16, 0, 4*len(words)), uint16(x))
	for _, transversal := range transversals {
		before := images
		for _, p := range transversal[1:] {
			for _, y := range before {
				images = append(images, uint16(p[y]))
			}
		}
	}
	for len(images) < cap(images) {
		images = append(images, uint16(x))
	}
	for i := range words {
		y := images[4*i:][:4]
		words[i] = uint64(y[0]) | uint64(y[1])<<16 | uint64(y[2])<<32 | uint64(y[3])<<48
	}
	return words
}

// The lowest and the highest bit of each quarter of a word.
const (
	lows  = 0x0001_0001_0001_0001
	highs = lows << 15
)

// orderedFour is ordered on four pairs of points at once.
func orderedFour(x, y uint64) (uint64, uint64) {
	atLeast := ((x | highs) - y) & highs
	swap := (x ^ y) & (atLeast - atLeast>>15)
	return x ^ swap, y ^ swap
}

func quarters(x uint64) (int, int, int, int) {
	return int(uint16(x)), int(uint16(x >> 16)), int(uint16(x >> 32)), int(x >> 48)
}

// orbit returns the orbit of b, reusing out.
func (t *table) orbit(out []design.Block, b design.Block) []design.Block {
	n := (t.elements + 3) / 4
	out = slices.Grow(out[:0], 4*n)[:4*n]
	ws, xs, ys, zs := t.images[b[0]]()[:n], t.images[b[1]]()[:n], t.images[b[2]]()[:n], t.images[b[3]]()[:n]
	first := b.Sorted()
	w0, x0, y0, z0 := uint64(first[0])*lows, uint64(first[1])*lows, uint64(first[2])*lows, uint64(first[3])*lows
	stabilizer := t.elements - 4*n // the filling is counted below, but is not part of it
	for k, w := range ws {
		x, y, z := xs[k], ys[k], zs[k]
		w, x = orderedFour(w, x)
		y, z = orderedFour(y, z)
		w, y = orderedFour(w, y)
		x, z = orderedFour(x, z)
		x, y = orderedFour(x, y)
		if same := highs &^ (((w ^ w0) | (x ^ x0) | (y ^ y0) | (z ^ z0) | highs) - lows); same != 0 {
			stabilizer += bits.OnesCount64(same)
		}
		c := (*[4]design.Block)(out[4*k:])
		c[0][0], c[1][0], c[2][0], c[3][0] = quarters(w)
		c[0][1], c[1][1], c[2][1], c[3][1] = quarters(x)
		c[0][2], c[1][2], c[2][2], c[3][2] = quarters(y)
		c[0][3], c[1][3], c[2][3], c[3][3] = quarters(z)
	}
	if out = out[:t.elements]; stabilizer == 1 {
		return out
	}
	seen := make(map[int]bool, t.elements/stabilizer)
	return slices.DeleteFunc(out, func(c design.Block) bool {
		r := rank(c)
		repeated := seen[r]
		seen[r] = true
		return repeated
	})
}

// orbit returns the orbit of b, or a part of it with at least limit blocks.
func orbit(b design.Block, generators [][]int, limit int) []design.Block {
	blocks := []design.Block{b.Sorted()}
	seen := map[int]bool{rank(blocks[0]): true}
	for i := 0; i < len(blocks) && len(blocks) < limit; i++ {
		for _, g := range generators {
			if c := image(g, blocks[i]); !seen[rank(c)] {
				seen[rank(c)] = true
				blocks = append(blocks, c)
			}
		}
	}
	return blocks
}

// ordered sorts two numbers. It uses a mask because the compiler turns min and max
// into branches when the results index memory, and these are unpredictable.
func ordered(x, y int) (int, int) {
	d := y - x
	d &= d >> 63
	return x + d, y - d
}

// image returns the sorted image of b under p.
func image(p []int, b design.Block) design.Block {
	w, x := ordered(p[b[0]], p[b[1]])
	y, z := ordered(p[b[2]], p[b[3]])
	w, y = ordered(w, y)
	x, z = ordered(x, z)
	x, y = ordered(x, y)
	return design.Block{w, x, y, z}
}

func choose2(n int) int { return n * (n - 1) / 2 }
func choose3(n int) int { return n * (n - 1) * (n - 2) / 6 }
func choose4(n int) int { return n * (n - 1) * (n - 2) * (n - 3) / 24 }

// rank numbers the sorted blocks in colexicographic order.
func rank(b design.Block) int { return b[0] + choose2(b[1]) + choose3(b[2]) + choose4(b[3]) }
