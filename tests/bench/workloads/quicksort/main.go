// Sorts random ints by quicksort and by heapsort, both written out, and compares the two.
package main

import "fmt"

const count, rounds = 400000, 7

var seed = 1

func random() int {
	seed = seed * 48271 % 2147483647
	return seed
}

func quicksort(xs []int, low, high int) {
	if low >= high {
		return
	}
	pivot, i, j := xs[(low+high)/2], low, high
	for i <= j {
		for xs[i] < pivot {
			i++
		}
		for xs[j] > pivot {
			j--
		}
		if i <= j {
			xs[i], xs[j] = xs[j], xs[i]
			i++
			j--
		}
	}
	quicksort(xs, low, j)
	quicksort(xs, i, high)
}

func sift(xs []int, root, count int) {
	for 2*root+1 < count {
		child := 2*root + 1
		if child+1 < count && xs[child] < xs[child+1] {
			child++
		}
		if xs[root] >= xs[child] {
			return
		}
		xs[root], xs[child] = xs[child], xs[root]
		root = child
	}
}

func heapsort(xs []int) {
	for i := len(xs)/2 - 1; i >= 0; i-- {
		sift(xs, i, len(xs))
	}
	for last := len(xs) - 1; last > 0; last-- {
		xs[0], xs[last] = xs[last], xs[0]
		sift(xs, 0, last)
	}
}

func main() {
	checksum := 0
	for round := 0; round < rounds; round++ {
		first, second := make([]int, count), make([]int, count)
		for i := range first {
			first[i] = random()
			second[i] = first[i]
		}
		quicksort(first, 0, count-1)
		heapsort(second)
		for i := range first {
			checksum = (checksum*31 + 2*first[i] - second[i]) % 1000000007
		}
	}
	fmt.Println(checksum)
}
