//go:build !amd64 || purego

package design

var (
	markRuns = markRunsPortably
	packRows = packRowsPortably
)
