package doubling

import (
	"errors"
	"fmt"

	"github.com/quadnotes/quadnotes/lib/design"
	"github.com/quadnotes/quadnotes/lib/factor"
	"github.com/quadnotes/quadnotes/lib/latin"
)

// ErrConflict matches the error for a rectangle that does not avoid the conflicts.
var ErrConflict = errors.New("the rectangle has a conflict")

// A Graph records which factors of R conflict with which factors of T. Make one
// with Conflicts.
type Graph struct {
	factors
	square   latin.Square
	conflict [][]bool
}

// Conflicts returns the conflict graph of a Latin square with no 2×2 subsquare and
// two one-factorizations. R[a] conflicts with T[b] when a row of the square maps a
// pair of R[a] to a pair of T[b]: then DLS has already used a block of their direct
// product, and DB may not put the symbol b in column a.
func Conflicts(square latin.Square, r, t factor.Factorization) (Graph, error) {
	square, err := usable(square)
	if err != nil {
		return Graph{}, err
	}
	v := len(square)
	f, err := newFactors(v, r, t)
	if err != nil {
		return Graph{}, err
	}
	// Small entries keep both tables in the cache.
	columns, inT := make([]uint16, v*v), make([]uint16, v*v)
	for x := range v {
		for y := range v {
			columns[x*v+y], inT[x*v+y] = uint16(square[y][x]), uint16(f.inT[x][y])
		}
	}
	g := Graph{f, square, make([][]bool, v-1)}
	for a := range g.conflict {
		g.conflict[a] = make([]bool, v-1)
		for _, p := range f.r[a].Pairs {
			markImages(g.conflict[a], columns[p[0]*v:][:v], columns[p[1]*v:][:v], inT)
		}
	}
	return g, nil
}

// markImages marks the factor of T that has the pair first[i], second[i], for every i.
//
//go:noinline
func markImages(conflict []bool, first, second, inT []uint16) {
	v := len(first)
	for i, z := range second[:v] {
		conflict[inT[int(first[i])*v+int(z)]] = true
	}
}

// Len returns the number of factors in R, and in T.
func (g Graph) Len() int { return len(g.conflict) }

// Labels returns the labels of the factors of R and of T.
func (g Graph) Labels() (r, t []string) {
	for i := range g.conflict {
		r, t = append(r, g.r[i].Label), append(t, g.t[i].Label)
	}
	return r, t
}

// Has reports whether R[a] and T[b] exist and conflict.
func (g Graph) Has(a, b int) bool {
	return a >= 0 && a < g.Len() && b >= 0 && b < g.Len() && g.conflict[a][b]
}

// Degrees returns the number of conflicts of each factor of R, and of T.
func (g Graph) Degrees() (r, t []int) {
	r, t = make([]int, g.Len()), make([]int, g.Len())
	for a, row := range g.conflict {
		for b, conflict := range row {
			if conflict {
				r[a]++
				t[b]++
			}
		}
	}
	return r, t
}

func (g Graph) String() string {
	n := 0
	degrees, _ := g.Degrees()
	for _, d := range degrees {
		n += d
	}
	return fmt.Sprintf("%d conflicts among %d×%[2]d pairs of factors", n, g.Len())
}

// A ConflictError explains why a rectangle cannot be used.
type ConflictError struct {
	Row, Column int
	R, T        string       // the labels of the two factors that the cell pairs
	SquareRow   int          // the row of the square that maps a pair of one to a pair of the other
	Block       design.Block // lies in DB's system Row and in DLS's system SquareRow
}

func (e *ConflictError) Error() string {
	return fmt.Sprintf("%v: row %d, column %d pairs %s with %s, so its system would contain the block %v, which the DLS system of the square's row %d already has (all counted from 0)",
		ErrConflict, e.Row, e.Column, e.R, e.T, e.Block, e.SquareRow)
}

// Unwrap returns ErrConflict.
func (e *ConflictError) Unwrap() error { return ErrConflict }

// Check returns nil if rows is a Latin rectangle that avoids every conflict. For
// the first cell that does not, it returns a *ConflictError.
func (g Graph) Check(rows latin.Rectangle) error {
	if err := g.checkRectangle(rows); err != nil {
		return err
	}
	for i, row := range rows {
		for a, b := range row {
			if g.conflict[a][b] {
				e := &ConflictError{Row: i, Column: a, R: g.r[a].Label, T: g.t[b].Label}
				e.SquareRow, e.Block = g.sharedBlock(a, b)
				return e
			}
		}
	}
	return nil
}

// sharedBlock returns a row of the square and a block of its DLS system that lies
// in the product of the conflicting factors R[a] and T[b].
func (g Graph) sharedBlock(a, b int) (int, design.Block) {
	for i, alpha := range g.square {
		for _, p := range g.r[a].Pairs {
			if y, z := alpha[p[0]], alpha[p[1]]; g.inT[y][z] == b {
				return i, across(len(alpha), p, factor.Pair{y, z})
			}
		}
	}
	return -1, design.Block{}
}
