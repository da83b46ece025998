// Conway's Life on a torus, kept in a global slice of rows.
package main

import "fmt"

const side, generations = 200, 700

var cells [][]int

func blank() [][]int {
	rows := make([][]int, side)
	for y := range rows {
		rows[y] = make([]int, side)
	}
	return rows
}

func neighbours(x, y int) int {
	count := 0
	for dy := -1; dy <= 1; dy++ {
		for dx := -1; dx <= 1; dx++ {
			count += cells[(y+dy+side)%side][(x+dx+side)%side]
		}
	}
	return count - cells[y][x]
}

func step() int {
	next, alive := blank(), 0
	for y := 0; y < side; y++ {
		for x := 0; x < side; x++ {
			if count := neighbours(x, y); count == 3 || count == 2 && cells[y][x] == 1 {
				next[y][x] = 1
				alive++
			}
		}
	}
	cells = next
	return alive
}

func main() {
	cells = blank()
	seed, checksum := 1, 0
	for i := 0; i < side*side; i++ {
		seed = seed * 48271 % 2147483647
		if seed%3 == 0 {
			cells[i/side][i%side] = 1
		}
	}
	for generation := 0; generation < generations; generation++ {
		checksum = (checksum*31 + step()) % 1000000007
	}
	fmt.Println(checksum)
}
