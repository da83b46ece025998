// Breadth-first search over a grid with walls, with a slice as the queue.
package main

import "fmt"

const side = 700

type cell struct{ x, y int }

var steps = [...]cell{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}

func totalDistance(walls [][]bool, start cell) int {
	distance := make([]int, side*side)
	for i := range distance {
		distance[i] = -1
	}
	distance[start.y*side+start.x] = 0
	queue, total := append(make([]cell, 0, side*side), start), 0
	for head := 0; head < len(queue); head++ {
		from := queue[head]
		for _, step := range steps {
			x, y := from.x+step.x, from.y+step.y
			if x >= 0 && y >= 0 && x < side && y < side && !walls[y][x] && distance[y*side+x] < 0 {
				distance[y*side+x] = distance[from.y*side+from.x] + 1
				total += distance[y*side+x]
				queue = append(queue, cell{x, y})
			}
		}
	}
	return total
}

func main() {
	walls, state, total := make([][]bool, side), 1, 0
	for y := range walls {
		walls[y] = make([]bool, side)
		for x := range walls[y] {
			state = state * 48271 % 2147483647
			walls[y][x] = state%4 == 0
		}
	}
	for round := 0; round < 40; round++ {
		total += totalDistance(walls, cell{300 + round, 300})
	}
	fmt.Println(total)
}
