package design_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/quadnotes/quadnotes/lib/design"
)

// planes returns the SQS(v) of the affine planes of GF(2)^k, relabelled by p.
func planes(p ...int) design.System {
	s := design.System{Order: len(p)}
	for a := range p {
		for b := range a {
			for c := range b {
				if d := a ^ b ^ c; d < c {
					s.Blocks = append(s.Blocks, design.Block{p[a], p[b], p[c], p[d]})
				}
			}
		}
	}
	return s
}

// twoOfOrder8 returns two disjoint SQS(8).
func twoOfOrder8() []design.System {
	first := planes(0, 1, 2, 3, 4, 5, 6, 7)
	for r := rand.New(rand.NewPCG(1, 1)); ; {
		if second := planes(r.Perm(8)...); !slices.ContainsFunc(second.Blocks, first.Contains) {
			return []design.System{first, second}
		}
	}
}

func family(t *testing.T, systems ...design.System) design.Family {
	t.Helper()
	f, err := design.NewFamily(systems...)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// validByMaps is the definition, written as plainly as possible.
func validByMaps(systems []design.System) bool {
	used := map[design.Block]bool{}
	for _, s := range systems {
		covered := map[design.Triple]bool{}
		for _, b := range s.Blocks {
			slices.Sort(b[:])
			if b[0] < 0 || b[3] >= s.Order || len(slices.Compact(slices.Clone(b[:]))) < 4 || used[b] {
				return false
			}
			used[b] = true
			for _, t := range b.Triples() {
				covered[t] = true
			}
		}
		if n := s.Order * (s.Order - 1) * (s.Order - 2) / 6; len(covered) != n || 4*len(s.Blocks) != n {
			return false
		}
	}
	return true
}

// confirm fails unless the witness is true of the systems.
func confirm(t *testing.T, w *design.Witness, systems []design.System) {
	t.Helper()
	s, covering := systems[w.System], 0
	for _, b := range s.Blocks {
		if b.Contains(w.Triple[0]) && b.Contains(w.Triple[1]) && b.Contains(w.Triple[2]) {
			covering++
		}
	}
	var ok bool
	switch w.Fault {
	case design.BadBlock:
		b := w.Blocks[0].Sorted()
		ok = s.Contains(b) && (b[0] < 0 || b[3] >= s.Order || len(slices.Compact(b[:])) < 4)
	case design.TripleMissed:
		ok = covering == 0
	case design.TripleTwice:
		ok = covering > 1 && len(w.Blocks) == 2 && s.Contains(w.Blocks[0]) && s.Contains(w.Blocks[1])
	case design.BlockShared:
		ok = w.Earlier < w.System && s.Contains(w.Blocks[0]) && systems[w.Earlier].Contains(w.Blocks[0])
	}
	if !ok {
		t.Fatalf("false witness: %v", w)
	}
}

func damage(r *rand.Rand, systems []design.System) {
	s := &systems[r.IntN(len(systems))]
	i := r.IntN(len(s.Blocks))
	switch r.IntN(7) {
	case 0:
		s.Blocks[i][r.IntN(4)] = r.IntN(s.Order+2) - 1
	case 1:
		s.Blocks = slices.Delete(s.Blocks, i, i+1)
	case 2:
		s.Blocks = append(s.Blocks, s.Blocks[i])
	case 3:
		s.Blocks[i] = s.Blocks[r.IntN(len(s.Blocks))]
	case 4:
		*s = planes(r.Perm(s.Order)...)
	case 5:
		s.Blocks[i][r.IntN(4)] += design.MaxOrder
	}
}

func TestEveryWayOfCheckingAgreesWithTheDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	faults := map[design.Fault]int{}
	for round := range 1200 {
		systems := twoOfOrder8()
		if round%3 == 0 {
			systems = []design.System{planes(r.Perm(16)...), planes(r.Perm(16)...)}
		}
		damage(r, systems)
		want, f := validByMaps(systems), forms[round%2](t, systems...)
		tight := design.TableBytes(systems[0].Order, 10)
		for _, memory := range []int64{0, tight} {
			_, err := design.CheckWith(t.Context(), f, design.Options{Memory: memory})
			if w, ok := errors.AsType[*design.Witness](err); ok && !want {
				confirm(t, w, systems)
				faults[w.Fault]++
			} else if err != nil || !want {
				t.Fatalf("round %d, memory %d: valid is %v, but got %v", round, memory, want, err)
			}
		}
		shardsAgree := true
		for i := 1; i <= 3; i++ {
			_, err := design.CheckWith(t.Context(), f, design.Options{Shard: i, Shards: 3})
			shardsAgree = shardsAgree && err == nil
		}
		c, _ := design.NewChecker(systems[0].Order, 0)
		var streamed error
		for _, s := range systems {
			streamed = errors.Join(c.Add(s.Blocks), c.EndSystem())
		}
		if shardsAgree != want || (streamed == nil) != want || f.Checked() != want {
			t.Fatalf("round %d: valid is %v; shards say %v, Checker %v, Checked %v", round, want, shardsAgree, streamed, f.Checked())
		}
	}
	if len(faults) != 4 {
		t.Errorf("not every fault was exercised: %v", faults)
	}
}

func TestNinetyOneCopiesOfOneBlock(t *testing.T) {
	err := design.CheckSystem(design.System{Order: 14, Blocks: slices.Repeat([]design.Block{{0, 1, 2, 3}}, 91)})
	want := "system 0 is not an SQS(14): the triple {0,1,2} is covered twice, as the block {0,1,2,3} is repeated"
	if !errors.Is(err, design.ErrInvalid) || err.Error() != want {
		t.Errorf("got %v", err)
	}
}

func TestWitnessInOtherNumbering(t *testing.T) {
	s := planes(0, 1, 2, 3)
	_, err := design.Check(t.Context(), family(t, s, s))
	w, _ := errors.AsType[*design.Witness](err)
	if got := w.Describe(1, 1); !strings.HasSuffix(got, "systems 1 and 2 share the block {1,2,3,4}") {
		t.Error(got)
	}
}

func TestPartialChecksDoNotMarkAFamily(t *testing.T) {
	f := family(t, twoOfOrder8()...)
	r, err := design.CheckWith(t.Context(), f, design.Options{Shard: 1, Shards: 2})
	if err != nil || f.Checked() || !strings.HasPrefix(r.String(), "shard 1/2") {
		t.Errorf("shard: %v, %v, %v", r, err, f)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := design.Check(ctx, f); !errors.Is(err, context.Canceled) || f.Checked() {
		t.Errorf("cancelled: %v, %v", err, f)
	}
	if r, err = design.CheckWith(t.Context(), f, design.Options{Memory: design.TableBytes(8, 10)}); err != nil || r.Passes != 3 || r.Blocks != 28 {
		t.Errorf("passes: %+v, %v", r, err)
	}
}

func TestUnusableRequests(t *testing.T) {
	f := family(t, twoOfOrder8()...)
	second := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"has no systems":     second(design.Check(t.Context(), design.Family{})),
		"no shard 3/2":       second(design.CheckWith(t.Context(), f, design.Options{Shard: 3, Shards: 2})),
		"needs at least":     second(design.CheckWith(t.Context(), f, design.Options{Memory: 1})),
		"in one pass needs":  second(design.NewChecker(1024, 0)),
		"no system 2":        second(f.System(2)),
		"systems [1:3]":      second(f.Slice(1, 3)),
		"orders 8 and 4":     second(design.Join(f, family(t, planes(0, 1, 2, 3)))),
		"has order 4":        second(design.NewFamily(twoOfOrder8()[0], planes(0, 1, 2, 3))),
		"are 28 and 32":      design.CheckOrder(30),
		"-4 is too small":    design.CheckOrder(-4),
		"limit of 1024":      design.CheckSystem(design.System{Order: 2_000_000_000}),
		"from NewChecker":    new(design.Checker).EndSystem(),
		"the triple {0,1,2}": design.CheckSystem(design.System{Order: 4}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}

func TestFamilyKeepsItsOwnBlocks(t *testing.T) {
	systems := twoOfOrder8()
	f := family(t, systems...)
	systems[0].Blocks[0] = design.Block{}
	if err := f.Stream(1, func(b []design.Block) bool { clear(b); return true }); err != nil {
		t.Fatal(err)
	}
	unused, err := design.Unused(t.Context(), f)
	if err != nil || unused[0]+unused[1]+unused[2]+unused[3]+unused[4] != 70-28 || unused[0] != 0 {
		t.Errorf("got %v, %v", unused, err)
	}
}

// Sorted blocks make long runs, and at order 64 the slabs have many words.
func TestLargerSortedSystems(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for round := range 40 {
		s := planes(r.Perm(64)...).Sorted()
		form := forms[round/4%2]
		if _, err := design.Check(t.Context(), form(t, s)); err != nil {
			t.Fatal(err)
		}
		systems := []design.System{s, planes(r.Perm(64)...).Sorted()}
		if round%2 == 0 {
			b := &s.Blocks[r.IntN(len(s.Blocks))]
			b[2+round/2%2] += 1 - 2*r.IntN(2)
			systems = systems[:1]
		}
		_, err := design.CheckWith(t.Context(), form(t, systems...), design.Options{Memory: design.TableBytes(64, 1000+r.Int64N(12_000))})
		w, ok := errors.AsType[*design.Witness](err)
		if !ok {
			t.Fatalf("round %d: %v", round, err)
		}
		confirm(t, w, systems)
	}
}

// Every quadruple must have a bit of its own in exactly one shard.
func TestEveryRepeatedQuadrupleIsSeenByOneShard(t *testing.T) {
	const v, shards = 40, 7
	var all []design.Block
	for a := range v {
		for b := range a {
			for c := range b {
				for d := range c {
					all = append(all, design.Block{d, c, b, a})
				}
			}
		}
	}
	if seen := design.ShardsThatSee(v, shards, all); !slices.Equal(seen, slices.Repeat([]int{1}, len(all))) {
		t.Errorf("the shards that see each quadruple number %v", slices.Compact(seen))
	}
}

// At this order the checker reads ahead, before it has looked at the blocks.
func TestWildPointsInALargeTable(t *testing.T) {
	for _, wild := range []int{-1, 130, design.MaxOrder + 2, math.MinInt, math.MaxInt} {
		for place := range 4 {
			b := design.Block{0, 1, 2, 3}
			b[place] = wild
			c, err := design.NewChecker(130, 0)
			if err == nil {
				err = c.Add([]design.Block{b})
			}
			if w, ok := errors.AsType[*design.Witness](err); !ok || w.Fault != design.BadBlock {
				t.Errorf("%v: got %v", b, err)
			}
		}
	}
}
