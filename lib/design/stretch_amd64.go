//go:build !purego

package design

import "github.com/quadnotes/quadnotes/internal/runs"

// run gives the assembler the offsets of a Run's fields.
type run runs.Run //nolint:unused // read through go_asm.h

// markRuns is markRunsPortably. It also fetches the quadruples ahead of their use,
// which Go cannot say.
//
//go:noescape
func markRuns(s *stretch, list []runs.Run) (n, blocks int)

// packRows is packRowsPortably.
//
//go:noescape
func packRows(words table, rows []byte)
