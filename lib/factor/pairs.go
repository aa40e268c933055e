package factor

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// MaxOrder is the greatest number of points that the package handles.
const MaxOrder = 1024

var (
	// ErrInvalid matches the error for what is not a one-factor or a one-factorization.
	ErrInvalid = errors.New("not a one-factorization")
	// ErrOrder matches the error for an order or index that a construction does not cover.
	ErrOrder = errors.New("unusable order")
)

// A Pair is a set of two points, in any order.
type Pair [2]int

// Sorted returns p with its smaller point first.
func (p Pair) Sorted() Pair { return Pair{min(p[0], p[1]), max(p[0], p[1])} }

func (p Pair) String() string { return fmt.Sprintf("{%d,%d}", p[0], p[1]) }

// Pairs is a set of pairs: the edges of a graph.
type Pairs []Pair

// Sorted returns a copy of s with every pair sorted, in lexicographic order.
func (s Pairs) Sorted() Pairs {
	t := make(Pairs, len(s))
	for i, p := range s {
		t[i] = p.Sorted()
	}
	slices.SortFunc(t, func(p, q Pair) int {
		if p[0] != q[0] {
			return cmp.Compare(p[0], q[0])
		}
		return cmp.Compare(p[1], q[1])
	})
	return t
}

// Union returns the pairs that lie in any of the sets, sorted, each once.
func Union(sets ...Pairs) Pairs { return slices.Compact(slices.Concat(sets...).Sorted()) }

// Equal reports whether s and t list the same pairs, in whatever order.
func (s Pairs) Equal(t Pairs) bool { return slices.Equal(s.Sorted(), t.Sorted()) }

// Contains reports whether p is one of the pairs of s.
func (s Pairs) Contains(p Pair) bool {
	return slices.Contains(s, p) || slices.Contains(s, Pair{p[1], p[0]})
}

// Components returns the points of each connected component of the graph s, in
// increasing order. A graph with a component of odd size contains no one-factor.
func (s Pairs) Components() [][]int {
	neighbours := map[int][]int{}
	for _, p := range s {
		neighbours[p[0]] = append(neighbours[p[0]], p[1])
		neighbours[p[1]] = append(neighbours[p[1]], p[0])
	}
	var components [][]int
	seen := map[int]bool{}
	for _, x := range slices.Sorted(maps.Keys(neighbours)) {
		if seen[x] {
			continue
		}
		seen[x] = true
		component := []int{x}
		for i := 0; i < len(component); i++ {
			for _, y := range neighbours[component[i]] {
				if !seen[y] {
					seen[y] = true
					component = append(component, y)
				}
			}
		}
		slices.Sort(component)
		components = append(components, component)
	}
	return components
}

// CheckOneFactor returns nil if s covers each of the points 0..v-1 exactly once.
func (s Pairs) CheckOneFactor(v int) error {
	if err := checkOrder(v); err != nil {
		return err
	}
	covered := make([]bool, v)
	for _, p := range s {
		for _, x := range p {
			if x < 0 || x >= v {
				return notOneFactorError(fmt.Sprintf("the pair %v is not within 0..%d", p, v-1))
			}
			if covered[x] {
				return notOneFactorError(fmt.Sprintf("the point %d is covered twice, the second time by %v", x, p))
			}
			covered[x] = true
		}
	}
	if x := slices.Index(covered, false); x >= 0 {
		return notOneFactorError(fmt.Sprintf("no pair covers the point %d", x))
	}
	return nil
}

type notOneFactorError string

func (e notOneFactorError) Error() string { return "not a one-factor: " + string(e) }

func (e notOneFactorError) Unwrap() error { return ErrInvalid }

func checkOrder(v int) error {
	if v < 2 || v > MaxOrder || v%2 != 0 {
		return fmt.Errorf("%w: one-factors need an even number of points from 2 to %d, not %d", ErrOrder, MaxOrder, v)
	}
	return nil
}

func (s Pairs) String() string {
	parts := make([]string, len(s))
	for i, p := range s {
		parts[i] = p.String()
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
