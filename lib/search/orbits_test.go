package search

import (
	"errors"
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/quadnotes/quadnotes/internal/must"
	"github.com/quadnotes/quadnotes/lib/design"
	"github.com/quadnotes/quadnotes/lib/internal/perm"
)

// sqs8 is two disjoint SQS(8) on Z_7 and a fixed point, one the negative of the other.
func sqs8() Orbits {
	return Orbits{
		Order: 8, Group: [][]int{{1, 2, 3, 4, 5, 6, 0, 7}}, Base: [][]design.Block{{{0, 1, 3, 7}, {2, 4, 5, 6}}},
		Shift: []int{0, 6, 5, 4, 3, 2, 1, 7}, Shifts: 2,
	}
}

func TestFamilySharesNoMemory(t *testing.T) {
	o := sqs8()
	f := must.Get(o.Family())
	o.Base[0][0], o.Shift[1], o.Group[0][0] = design.Block{9, 9, 9, 9}, 99, 99
	if r, err := design.Check(t.Context(), f); err != nil || r.Systems != 2 {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestMalformedOrbitsAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*Orbits){
		"order 9":            func(o *Orbits) { o.Order = 9 },
		"huge order":         func(o *Orbits) { o.Order = 2_000_000_000 },
		"short generator":    func(o *Orbits) { o.Group[0] = []int{0} },
		"repeated image":     func(o *Orbits) { o.Group[0][0] = 2 },
		"negative image":     func(o *Orbits) { o.Group[0][0] = -1 },
		"many generators":    func(o *Orbits) { o.Group = make([][]int, 65) },
		"no systems":         func(o *Orbits) { o.Base = nil },
		"too many systems":   func(o *Orbits) { o.Base = make([][]design.Block, 3) },
		"point too large":    func(o *Orbits) { o.Base[0][0][1] = 8 },
		"negative point":     func(o *Orbits) { o.Base[0][0][1] = math.MinInt },
		"repeated point":     func(o *Orbits) { o.Base[0][0][1] = 7 },
		"huge shifts":        func(o *Orbits) { o.Shifts = math.MaxInt },
		"negative shifts":    func(o *Orbits) { o.Shifts = -1 },
		"no shift":           func(o *Orbits) { o.Shift = nil },
		"no count":           func(o *Orbits) { o.Shifts = 0 },
		"shift out of range": func(o *Orbits) { o.Shift[0] = 8 },
	} {
		o := sqs8()
		spoil(&o)
		if _, err := o.Family(); err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}

func symmetric(order int) [][]int {
	return [][]int{cyclesOfLength(order, order, 1), cyclesOfLength(order, 2, 1)}
}

func TestGiantGroupsDoBoundedWork(t *testing.T) {
	base := [][]design.Block{{{0, 1, 2, 3}}}
	f := must.Get(Orbits{Order: 64, Group: symmetric(64), Base: base}.Family())
	if got := len(must.Get(f.System(0)).Blocks); got != design.BlockCount(64)+1 {
		t.Errorf("the system has %d blocks", got)
	}
	if _, err := design.Check(t.Context(), f); !errors.Is(err, design.ErrInvalid) {
		t.Errorf("the checker says %v", err)
	}
	if _, err := (Orbits{Order: 1024, Group: symmetric(1024), Base: base}).Family(); !errors.Is(err, ErrGroup) {
		t.Errorf("order 1024: got %v", err)
	}
}

// AGL(4,2) has 322,560 elements, too many to list, and its planes are an SQS(16).
func TestUnlistedGroup(t *testing.T) {
	group := [][]int{
		perm.Of(16, func(x int) int { return x ^ 1 }),
		perm.Of(16, func(x int) int { return x<<1&15 | x>>3 }),
		perm.Of(16, func(x int) int { return x ^ x&1<<1 }),
	}
	if tabulate(16, group) != nil {
		t.Fatal("the group was listed")
	}
	r := must.Get(Run(t.Context(), Options{}, Plan{Order: 16, Group: group}))
	if r.Status != Exhausted || !reflect.DeepEqual(r.Orbits.Base, [][]design.Block{{{0, 1, 2, 3}}}) {
		t.Errorf("%v: %v", r, r.Orbits.Base)
	}
}

func TestBothExpansionsAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		anyPerm := rapid.Permutation(perm.Identity(8))
		g := anyPerm.Draw(t, "g")
		group := [][]int{g, perm.Then(g, g), anyPerm.Draw(t, "h")}[:rapid.IntRange(0, 3).Draw(t, "generators")]
		b := design.Block(anyPerm.Draw(t, "block"))
		want := design.System{Order: 8, Blocks: orbit(b, group, 70)}
		got := design.System{Order: 8, Blocks: tabulate(8, group).orbit(nil, b)}
		if !reflect.DeepEqual(got.Sorted(), want.Sorted()) {
			t.Fatalf("got %v, want %v", got.Blocks, want.Blocks)
		}
	})
}

// Up to MaxOrder an expansion is kept for its shifts. The systems are asked for out
// of turn, so that one kept for another base would show.
func TestEachSystemIsAShiftOfItsOwnBase(t *testing.T) {
	for _, order := range []int{40, MaxOrder + 4} {
		turn, shift := perm.Identity(order), perm.Identity(order)
		for x := range order {
			turn[x], shift[x] = (x+1)%order, 3*x%order
		}
		o := Orbits{Order: order, Group: [][]int{turn}, Base: make([][]design.Block, 2), Shift: shift, Shifts: 3}
		for z := 3; z < 20; z++ {
			o.Base[0], o.Base[1] = append(o.Base[0], design.Block{0, 1, 2, z}), append(o.Base[1], design.Block{0, 2, 20, z})
		}
		f := must.Get(o.Family())
		for _, i := range []int{0, 4, 2, 1, 5, 3} {
			want := design.System{Order: order}
			for _, b := range o.Base[i/3] {
				for _, c := range orbit(b, o.Group, order) {
					for range i % 3 {
						c = image(shift, c)
					}
					want.Blocks = append(want.Blocks, c)
				}
			}
			if !reflect.DeepEqual(must.Get(f.System(i)).Sorted(), want.Sorted()) {
				t.Errorf("order %d: system %d is not shift %d of base %d", order, i, i%3, i/3)
			}
		}
	}
}
