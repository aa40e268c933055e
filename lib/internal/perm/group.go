package perm

import (
	"math"
	"slices"
)

// A Group is a permutation group as a stabilizer chain (Schreier-Sims).
type Group struct {
	points, maxDepth int
	maxOrder         float64
	chain            []*level
	tooLarge         bool
}

// A level is the stabilizer of the base points of the levels before it.
type level struct {
	base       int
	generators []Perm
	orbit      []int
	from, back []Perm // from[x] sends base to x, and back[x] is its inverse
}

// NewGroup returns the group of n points that the permutations generate. It
// gives up and returns nil if the chain needs more than maxDepth base points,
// which keeps it quick on giants such as the symmetric group.
func NewGroup(n int, generators []Perm, maxDepth int) *Group {
	return (&Group{points: n, maxDepth: maxDepth, maxOrder: math.Inf(1)}).generate(generators)
}

// NewSmallGroup is NewGroup, but gives up as soon as it has seen over maxOrder elements.
func NewSmallGroup(n int, generators []Perm, maxOrder int) *Group {
	return (&Group{points: n, maxDepth: n, maxOrder: float64(maxOrder)}).generate(generators)
}

func (g *Group) generate(generators []Perm) *Group {
	for _, p := range generators {
		g.add(0, p)
	}
	if g.tooLarge {
		return nil
	}
	return g
}

// seen counts the products of one permutation from each level. They are different
// elements even while the chain is incomplete.
func (g *Group) seen() float64 {
	count := 1.0
	for _, l := range g.chain {
		count *= float64(len(l.orbit))
	}
	return count
}

// Transversals returns lists such that every element is, in just one way, a permutation
// from the first list, then one from the second, and so on. Each starts with the identity.
func (g *Group) Transversals() (lists [][]Perm) {
	for _, l := range slices.Backward(g.chain) {
		list := make([]Perm, len(l.orbit))
		for i, x := range l.orbit {
			list[i] = l.from[x]
		}
		lists = append(lists, list)
	}
	return lists
}

// Contains reports whether p is an element of g.
func (g *Group) Contains(p Perm) bool { return g.sifts(0, p) }

func (g *Group) sifts(depth int, p Perm) bool {
	p = slices.Clone(p)
	for _, l := range g.chain[depth:] {
		back := l.back[p[l.base]]
		if back == nil {
			return false
		}
		for x, y := range p {
			p[x] = back[y]
		}
	}
	return slices.IsSorted(p)
}

// add makes p, which fixes the earlier base points, an element of a level.
func (g *Group) add(depth int, p Perm) {
	if g.tooLarge || g.sifts(depth, p) {
		return
	}
	if depth == len(g.chain) {
		if g.tooLarge = depth == g.maxDepth; g.tooLarge {
			return
		}
		l := &level{from: make([]Perm, g.points), back: make([]Perm, g.points)}
		for p[l.base] == l.base {
			l.base++
		}
		l.orbit = []int{l.base}
		l.from[l.base], l.back[l.base] = Identity(g.points), Identity(g.points)
		g.chain = append(g.chain, l)
	}
	l := g.chain[depth]
	l.generators = append(l.generators, p)
	for _, x := range l.orbit { // the orbit as it was; reach deals with new points
		g.reach(depth, Then(l.from[x], p))
	}
}

// reach extends the orbit of a level by p, or passes a Schreier generator down.
func (g *Group) reach(depth int, p Perm) {
	if g.tooLarge {
		return
	}
	l := g.chain[depth]
	x := p[l.base]
	if l.from[x] != nil {
		g.add(depth+1, Then(p, l.back[x]))
		return
	}
	l.orbit = append(l.orbit, x)
	l.from[x], l.back[x] = p, Inverse(p)
	g.tooLarge = g.seen() > g.maxOrder
	for _, q := range l.generators {
		g.reach(depth, Then(p, q))
	}
}

// Cosets returns one element t of each coset "first g, then t" of g in the group
// that the generators, which must include those of g, generate. The identity
// comes first. If there are more than limit cosets it returns nil.
func (g *Group) Cosets(generators []Perm, limit int) []Perm {
	cosets := []Perm{Identity(g.points)}
	for i := 0; i < len(cosets); i++ {
		for _, q := range generators {
			if t := Then(cosets[i], q); g.CosetOf(cosets, t) < 0 {
				if len(cosets) >= limit {
					return nil
				}
				cosets = append(cosets, t)
			}
		}
	}
	return cosets
}

// CosetOf returns the index of the coset that holds p, or -1.
func (g *Group) CosetOf(cosets []Perm, p Perm) int {
	back := Inverse(p)
	return slices.IndexFunc(cosets, func(t Perm) bool { return g.Contains(Then(t, back)) })
}
