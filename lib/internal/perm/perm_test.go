package perm

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/quadnotes/quadnotes/internal/must"
)

func TestParse(t *testing.T) {
	for _, text := range []string{"(0 1 2)(3 4)", " (1,2,0) (4, 3)(5) ", "(0,1,2)()(3\t4)"} {
		if got := must.Get(Parse(6, text)); !slices.Equal(got, []int{1, 2, 0, 4, 3, 5}) {
			t.Errorf("%q: got %v", text, got)
		}
	}
	for text, want := range map[string]string{
		"": "cycle notation", "0 1": "cycle notation", "(0 1": "cycle notation", "(0 1),(2 3)": "one permutation",
		"(1 6)": "the points are 0..5", "(a b)": "the point a", "(0 1)(1 2)": "twice",
	} {
		if _, err := Parse(6, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func closure(n int, generators []Perm) map[string]bool {
	elements, seen := []Perm{Identity(n)}, map[string]bool{fmt.Sprint(Identity(n)): true}
	for i := 0; i < len(elements); i++ {
		for _, g := range generators {
			if p := Then(elements[i], g); !seen[fmt.Sprint(p)] {
				seen[fmt.Sprint(p)], elements = true, append(elements, p)
			}
		}
	}
	return seen
}

func TestGroupsAgainstClosure(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 6).Draw(t, "points")
		anyPerm := rapid.Permutation(Identity(n))
		generators, p := rapid.SliceOfN(anyPerm, 0, 3).Draw(t, "generators"), anyPerm.Draw(t, "p")
		g, elements := NewGroup(n, generators, n), closure(n, generators)
		if g.Contains(p) != elements[fmt.Sprint(p)] {
			t.Fatalf("Contains says %v", g.Contains(p))
		}
		wider := append(slices.Clone(generators), p)
		index := len(closure(n, wider)) / len(elements)
		if got := len(g.Cosets(wider, 24)); got != index && (index <= 24 || got != 0) {
			t.Fatalf("%d cosets, want %d", got, index)
		}
		if back := must.Get(Parse(n, Format(p))); !slices.Equal(back, p) {
			t.Fatalf("%s reads as %v", Format(p), back)
		}
	})
}

func TestTransversalsListEachElementOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 6).Draw(t, "points")
		generators := rapid.SliceOfN(rapid.Permutation(Identity(n)), 0, 3).Draw(t, "generators")
		want := closure(n, generators)
		if len(want) > 1 && NewSmallGroup(n, generators, len(want)-1) != nil {
			t.Fatalf("%d elements pass a limit of one fewer", len(want))
		}
		products := []Perm{Identity(n)}
		for _, transversal := range NewSmallGroup(n, generators, len(want)).Transversals() {
			if !slices.IsSorted(transversal[0]) {
				t.Fatalf("a transversal starts with %v", transversal[0])
			}
			var longer []Perm
			for _, p := range products {
				for _, q := range transversal {
					longer = append(longer, Then(p, q))
				}
			}
			products = longer
		}
		got := map[string]bool{}
		for _, p := range products {
			got[fmt.Sprint(p)] = true
		}
		if len(products) != len(want) || !maps.Equal(got, want) {
			t.Fatalf("%d products give %d elements of %d", len(products), len(got), len(want))
		}
	})
}

func TestGiantGroupIsGivenUp(t *testing.T) {
	cycle := Of(256, func(x int) int { return (x + 1) % 256 })
	if NewGroup(256, []Perm{cycle, must.Get(Parse(256, "(0 1)"))}, 20) != nil {
		t.Error("the symmetric group has a short chain")
	}
	if NewSmallGroup(256, []Perm{cycle, must.Get(Parse(256, "(0 1)"))}, 1<<20) != nil {
		t.Error("the symmetric group is small")
	}
}
