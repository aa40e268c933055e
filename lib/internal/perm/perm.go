// Package perm has the little of permutation groups that a search needs:
// products, cycle notation, orbits, membership, cosets and lists of elements.
package perm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A Perm lists the images of the points 0, 1, 2, ...
type Perm = []int

// Of returns the permutation x → f(x) of n points.
func Of(n int, f func(int) int) Perm {
	p := make(Perm, n)
	for x := range p {
		p[x] = f(x)
	}
	return p
}

// Identity returns the permutation that fixes each of n points.
func Identity(n int) Perm { return Of(n, func(x int) int { return x }) }

// Then returns the permutation that applies p first and q second.
func Then(p, q Perm) Perm {
	r := make(Perm, len(p))
	for x, y := range p {
		r[x] = q[y]
	}
	return r
}

// Inverse returns the inverse of p.
func Inverse(p Perm) Perm {
	r := make(Perm, len(p))
	for x, y := range p {
		r[y] = x
	}
	return r
}

// Check says why p is not a permutation of the points 0..n-1, if it is not.
func Check(n int, p []int) error {
	if len(p) != n {
		return fmt.Errorf("it lists %d images, but there are %d points", len(p), n)
	}
	seen := make([]bool, n)
	for x, y := range p {
		if y < 0 || y >= n {
			return fmt.Errorf("it sends %d to %d, but the points are 0..%d", x, y, n-1)
		}
		if seen[y] {
			return fmt.Errorf("it sends both %d and %d to %d", slices.Index(p, y), x, y)
		}
		seen[y] = true
	}
	return nil
}

// Cycles returns the cycles of p, fixed points included, each from its least point.
func Cycles(p Perm) [][]int {
	var cycles [][]int
	seen := make([]bool, len(p))
	for start := range p {
		var cycle []int
		for x := start; !seen[x]; x = p[x] {
			seen[x] = true
			cycle = append(cycle, x)
		}
		if cycle != nil {
			cycles = append(cycles, cycle)
		}
	}
	return cycles
}

// Format writes p in cycle notation, such as (0,1,2)(3,4).
func Format(p Perm) string {
	var b strings.Builder
	for _, cycle := range Cycles(p) {
		if len(cycle) > 1 {
			b.WriteString("(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(cycle), "[]"), " ", ",") + ")")
		}
	}
	if b.Len() == 0 {
		return "()"
	}
	return b.String()
}

// Parse reads a permutation of the points 0..n-1 as a product of disjoint
// cycles, whose points are separated by commas or spaces.
func Parse(n int, text string) (Perm, error) {
	p, seen := Identity(n), make([]bool, n)
	for rest := strings.TrimSpace(text); ; {
		body, after, closed := strings.Cut(rest, ")")
		if !closed || !strings.HasPrefix(body, "(") {
			return nil, fmt.Errorf("%q is not one permutation in cycle notation, such as (0 1 2)(3 4)", text)
		}
		var cycle []int
		for _, word := range strings.FieldsFunc(body[1:], func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
			x, err := strconv.Atoi(word)
			if err != nil || x < 0 || x >= n {
				return nil, fmt.Errorf("%q names the point %s, but the points are 0..%d", text, word, n-1)
			}
			if seen[x] {
				return nil, fmt.Errorf("%q names the point %d twice, but the cycles must be disjoint", text, x)
			}
			seen[x] = true
			cycle = append(cycle, x)
		}
		for i, x := range cycle {
			p[x] = cycle[(i+1)%len(cycle)]
		}
		if rest = strings.TrimSpace(after); rest == "" {
			return p, nil
		}
	}
}
