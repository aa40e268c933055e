package design_test

import (
	"errors"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/quadnotes/quadnotes/lib/design"
)

// Three workers wait until each holds a system, so that only comparing their tables
// can find the repeat. Which worker has which system varies from round to round.
func TestBlocksSharedBetweenAnyTwoWorkers(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	two := twoOfOrder8()
	for round := range 60 {
		systems := []design.System{two[0], two[0], two[0]}
		systems[round%3] = two[1]
		var holding atomic.Int64
		all := make(chan struct{})
		f, err := design.Generate(8, 3, func(i int, yield func([]design.Block) bool) error {
			if holding.Add(1) == 3 {
				close(all)
			}
			<-all
			yield(systems[i].Blocks)
			return nil
		})
		if err == nil {
			_, err = design.Check(t.Context(), f)
		}
		w, ok := errors.AsType[*design.Witness](err)
		if !ok {
			t.Fatalf("round %d: %v", round, err)
		}
		confirm(t, w, systems)
	}
}
