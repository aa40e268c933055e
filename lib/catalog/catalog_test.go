package catalog_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/quadnotes/quadnotes/internal/must"
	"github.com/quadnotes/quadnotes/lib/catalog"
	"github.com/quadnotes/quadnotes/lib/design"
)

func TestEveryEntryPassesTheChecker(t *testing.T) {
	if !slices.IsSorted(catalog.Orders()) {
		t.Errorf("orders %v are not sorted", catalog.Orders())
	}
	for _, order := range catalog.Orders() {
		best := must.Get(catalog.Lookup(order))
		check(t, order, best)
		if shift, err := catalog.LookupShift(order); err == nil && shift.Command != best.Command {
			if check(t, order, shift); shift.Systems >= best.Systems {
				t.Errorf("%v hides %v", best, shift)
			}
		}
	}
}

func check(t *testing.T, order int, e catalog.Entry) {
	t.Helper()
	report, err := design.Check(t.Context(), must.Get(e.Orbits.Family()))
	if err != nil || report.Order != order || report.Systems != e.Systems {
		t.Errorf("order %d claims %d systems; the checker says %v, %v", order, e.Systems, report, err)
	}
	if prefix := fmt.Sprintf("quadnotes search %d --want %d", order, e.Systems); !strings.HasPrefix(e.Command, prefix) || e.Description == "" {
		t.Errorf("order %d has the command %q and the description %q", order, e.Command, e.Description)
	}
}

func TestPromisedSizes(t *testing.T) {
	least := map[int]int{8: 2, 14: 5, 22: 12, 26: 14, 46: 24, 94: 66, 118: 85, 142: 100, 166: 114, 214: 142}
	for _, n := range []int{5, 11, 13, 17, 19, 23, 25, 29, 31, 35, 37, 41, 43, 47, 49, 53, 61, 65, 67, 73, 79, 85, 89, 95, 97, 101, 103, 109, 113, 115, 121, 125} {
		if e, err := catalog.LookupShift(2 * n); err != nil || e.Systems != n {
			t.Errorf("the shift family of order %d: %v, %v", 2*n, e, err)
		}
	}
	for order, want := range least {
		if e, err := catalog.Lookup(order); err != nil || e.Systems < want {
			t.Errorf("order %d: %d systems, %v; want at least %d", order, e.Systems, err, want)
		}
	}
}

func TestMissingOrders(t *testing.T) {
	for order, want := range map[int]error{44: catalog.ErrMissing, 1000: catalog.ErrMissing, 30: design.ErrOrder, -4: design.ErrOrder} {
		if _, err := catalog.Family(order); !errors.Is(err, want) {
			t.Errorf("order %d: got %v, want %v", order, err, want)
		}
	}
}

func ExampleLookup() {
	e, _ := catalog.Lookup(38)
	fmt.Println(e)
	fmt.Println(e.Command)
	// Output:
	// 19 disjoint SQS(38): shifts on 2 copies of Z_19, m = 4, s = 2
	// quadnotes search 38 --want 19 --method shift
}

func BenchmarkExpand94(b *testing.B) {
	for b.Loop() {
		f := must.Get(catalog.Family(94))
		for i := range f.Len() {
			if err := f.Stream(i, func([]design.Block) bool { return true }); err != nil {
				b.Fatal(err)
			}
		}
	}
}
