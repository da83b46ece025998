// Dynamic programming: the longest common subsequence of two strings in a full table, and a knapsack in one row.
package main

import "fmt"

var state = 1

func random(bound int) int {
	state = state * 48271 % 2147483647
	return state % bound
}

func larger(a, b int) int {
	if b > a {
		return b
	}
	return a
}

func bases(count int) string {
	text := make([]byte, count)
	for i := range text {
		text[i] = "acgt"[random(4)]
	}
	return string(text)
}

func common(a, b string) int {
	table := make([][]int, len(a)+1)
	for i := range table {
		table[i] = make([]int, len(b)+1)
	}
	for i := 0; i < len(a); i++ {
		for j := 0; j < len(b); j++ {
			if a[i] == b[j] {
				table[i+1][j+1] = table[i][j] + 1
			} else {
				table[i+1][j+1] = larger(table[i][j+1], table[i+1][j])
			}
		}
	}
	return table[len(a)][len(b)]
}

func knapsack(items, capacity int) int {
	best := make([]int, capacity+1)
	for item := 0; item < items; item++ {
		weight, value := 1+random(500), random(1000)
		for room := capacity; room >= weight; room-- {
			best[room] = larger(best[room], best[room-weight]+value)
		}
	}
	return best[capacity]
}

func main() {
	total := 0
	for round := 0; round < 100; round++ {
		total += common(bases(900), bases(1000)) + knapsack(150, 20000)
	}
	fmt.Println(total)
}
