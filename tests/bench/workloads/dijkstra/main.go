// Shortest paths in a random graph: adjacency slices of structs, and a binary heap of them.
package main

import "fmt"

const nodes, degree = 50000, 8

type step struct{ node, cost int }

func heapPush(heap []step, added step) []step {
	i := len(heap)
	heap = append(heap, added)
	for ; i > 0 && heap[(i-1)/2].cost > added.cost; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = added
	return heap
}

func heapPop(heap []step) (step, []step) {
	count := len(heap) - 1
	first, last, i := heap[0], heap[count], 0
	for 2*i+1 < count {
		child := 2*i + 1
		if child+1 < count && heap[child+1].cost < heap[child].cost {
			child++
		}
		if heap[child].cost >= last.cost {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	heap[i] = last
	return first, heap[:count]
}

func totalDistance(graph [][]step, source int) int {
	distance := make([]int, nodes)
	for i := range distance {
		distance[i] = 1 << 40
	}
	distance[source] = 0
	heap, total := []step{{source, 0}}, 0
	for len(heap) > 0 {
		var next step
		next, heap = heapPop(heap)
		if next.cost > distance[next.node] {
			continue
		}
		total += next.cost
		for _, edge := range graph[next.node] {
			if cost := next.cost + edge.cost; cost < distance[edge.node] {
				distance[edge.node] = cost
				heap = heapPush(heap, step{edge.node, cost})
			}
		}
	}
	return total
}

func main() {
	graph := make([][]step, nodes)
	state, total := 1, 0
	for node := range graph {
		for i := 0; i < degree; i++ {
			state = state * 48271 % 2147483647
			graph[node] = append(graph[node], step{state % nodes, 1 + state/nodes%1000})
		}
	}
	for source := 0; source < 40; source++ {
		total += totalDistance(graph, source)
	}
	fmt.Println(total)
}
