// Merge sort that makes new slices at every level.
package main

import "fmt"

func merge(left, right []int) []int {
	out, i, j := make([]int, 0, len(left)+len(right)), 0, 0
	for i < len(left) && j < len(right) {
		if left[i] <= right[j] {
			out = append(out, left[i])
			i++
		} else {
			out = append(out, right[j])
			j++
		}
	}
	return append(append(out, left[i:]...), right[j:]...)
}

func sorted(xs []int) []int {
	if len(xs) < 2 {
		return xs
	}
	half := len(xs) / 2
	return merge(sorted(append([]int(nil), xs[:half]...)), sorted(append([]int(nil), xs[half:]...)))
}

func main() {
	seed, total := 1, 0
	for round := 0; round < 20; round++ {
		xs := make([]int, 200000)
		for i := range xs {
			seed = seed * 48271 % 2147483647
			xs[i] = seed
		}
		total += sorted(xs)[1000]
	}
	fmt.Println(total)
}
