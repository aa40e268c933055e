//go:build !linux

package design

func newTable(words int64) table { return make(table, words) }
