package design

import (
	"syscall"
	"unsafe"
)

// newTable returns an empty table. A large one asks for huge pages, which spare most
// of the page faults and of the misses in the address cache.
func newTable(words int64) table {
	const hugePage = 2 << 20
	t := make(table, words)
	if 8*words >= 2*hugePage {
		// Go starts a large object on a page, and a refusal costs only speed.
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&t[0])), 8*words), syscall.MADV_HUGEPAGE)
	}
	return t
}
