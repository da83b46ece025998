// A hash map with int keys: counts of random numbers, with removal once a count is high enough.
package main

import "fmt"

func main() {
	counts := map[int]int{}
	state, removed, total := 1, 0, 0
	for i := 0; i < 20000000; i++ {
		state = state * 48271 % 2147483647
		key := state % 100003 * 7919
		if count := counts[key] + 1; count == 20 {
			delete(counts, key)
			removed++
		} else {
			counts[key] = count
		}
	}
	for key, count := range counts {
		total += key % 1000 * count
	}
	fmt.Println(removed, len(counts), total)
}
