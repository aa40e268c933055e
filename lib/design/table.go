package design

import "math/bits"

// A table is a set of numbers, with a bit for each.
type table []uint64

// bitOf is faster than a shift on processors that can shift only by one register.
var bitOf = func() (bits [64]uint64) {
	for i := range bits {
		bits[i] = 1 << i
	}
	return bits
}()

// mark sets a bit, and reports whether it was set before.
func (t table) mark(i int64) bool {
	word, bit := &t[i>>6], bitOf[i&63]
	before := *word
	*word = before | bit
	return before&bit != 0
}

// count returns the number of bits that are set.
func (t table) count() (n int64) {
	for _, word := range t {
		n += int64(bits.OnesCount64(word))
	}
	return n
}

// absorb adds the bits of other to t, and reports whether all of them were new.
func (t table) absorb(other table) bool {
	for i, word := range other[:len(t)] {
		if t[i]&word != 0 {
			return false
		}
		t[i] |= word
	}
	return true
}
