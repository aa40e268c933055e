package latin

import (
	"errors"
	"fmt"
	"slices"
)

// ErrSubsquare matches the error for a square that should have no 2×2 subsquare.
var ErrSubsquare = errors.New("the square has a 2×2 subsquare")

// A Subsquare is two rows and two columns that meet in only two symbols. It is
// also called an intercalate.
type Subsquare struct {
	Rows, Columns [2]int
	Symbols       [2]int // as they stand in the first row
}

func (q Subsquare) String() string {
	return fmt.Sprintf("rows %d and %d meet columns %d and %d in the symbols %d and %d",
		q.Rows[0], q.Rows[1], q.Columns[0], q.Columns[1], q.Symbols[0], q.Symbols[1])
}

// maxListed keeps the list for a square such as the table of Z_2^10 out of memory.
const maxListed = 1 << 20

// Subsquares lists the 2×2 subsquares of the Latin square s. It refuses to list
// more than 2^20; FirstSubsquare works on any square.
func (s Square) Subsquares() ([]Subsquare, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	var all []Subsquare
	for q := range s.subsquares {
		if len(all) == maxListed {
			return nil, fmt.Errorf("the square has more than %d subsquares, too many to list", maxListed)
		}
		all = append(all, q)
	}
	return all, nil
}

// FirstSubsquare returns a 2×2 subsquare of the Latin square s, or nil if it has none.
func (s Square) FirstSubsquare() (*Subsquare, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	var first *Subsquare
	s.subsquares(func(q Subsquare) bool { first = &q; return false })
	return first, nil
}

func (s Square) subsquares(yield func(Subsquare) bool) {
	least, column := slices.Min(s[0]), make([]int, len(s))
	for i, upper := range s {
		for j, x := range upper {
			column[x-least] = j
		}
		for k := i + 1; k < len(s); k++ {
			lower := s[k]
			for j := nextSwap(upper, lower, column, least, 0); j < len(s); j = nextSwap(upper, lower, column, least, j+1) {
				if l := column[lower[j]-least]; j < l && !yield(Subsquare{[2]int{i, k}, [2]int{j, l}, [2]int{upper[j], lower[j]}}) {
					return
				}
			}
		}
	}
}

// nextSwap returns the first column from j on whose two symbols stand the other way
// up in another, or the number of columns. The upper row has x in column[x-least].
// Out of line, its loop keeps every variable in a register.
//
//go:noinline
func nextSwap(upper, lower, column []int, least, j int) int {
	upper = upper[:len(lower)]
	for ; uint(j) < uint(len(lower)); j++ {
		if lower[column[lower[j]-least]] == upper[j] {
			break
		}
	}
	return j
}
