// Higher-order code: map, filter and fold with closures, and a sort by a comparison.
package main

import (
	"fmt"
	"sort"
)

type entry struct{ key, rank int }

func transform(xs []int, f func(int) int) []int {
	out := make([]int, len(xs))
	for i, x := range xs {
		out[i] = f(x)
	}
	return out
}

func filter(xs []int, keep func(int) bool) []int {
	out := make([]int, 0, len(xs))
	for _, x := range xs {
		if keep(x) {
			out = append(out, x)
		}
	}
	return out
}

func fold(xs []int, total int, f func(int, int) int) int {
	for _, x := range xs {
		total = f(total, x)
	}
	return total
}

func medianRank(keys []int) int {
	entries := make([]entry, len(keys))
	for i, key := range keys {
		entries[i] = entry{key, i}
	}
	sort.Slice(entries, func(i, j int) bool {
		a, b := entries[i], entries[j]
		return a.key < b.key || a.key == b.key && a.rank < b.rank
	})
	return entries[len(entries)/2].rank
}

func main() {
	numbers := make([]int, 10000)
	for i := range numbers {
		numbers[i] = i
	}
	checksum := 1
	for round := 0; round < 6000; round++ {
		seed := checksum
		mixed := transform(numbers, func(x int) int { return (x*7919 + seed) % 10007 })
		kept := filter(mixed, func(x int) bool { return x%3 != 0 })
		squares := transform(kept, func(x int) int { return x*x + round })
		checksum = fold(squares, seed, func(total, x int) int { return total + x }) % 1000003
		if round%16 == 0 {
			checksum += medianRank(kept)
		}
	}
	fmt.Println(checksum)
}
