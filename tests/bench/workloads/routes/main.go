// A town as a graph whose nodes are pairs of coordinates: its districts by breadth-first search, the quickest routes by
// A* with a cost for turning, the busiest streets, and a spanning forest by Kruskal's algorithm.
package main

import (
	"container/heap"
	"fmt"
	"sort"
)

const side, trips, turnCost, leastCost = 200, 40, 3, 4

type Heading int

const (
	North Heading = iota
	East
	South
	West
)

type Node struct{ x, y int }
type Edge struct {
	to      Node
	heading Heading
	cost    int
}
type Graph map[Node][]Edge
type Street struct {
	from, to Node
	cost     int
}
type State struct {
	node    Node
	heading Heading
}
type Best struct {
	cost   int
	before State
}
type Open struct {
	bound int
	State
}
type Heap []Open
type Partition map[Node]Node

func (a Node) less(b Node) bool { return a.x < b.x || a.x == b.x && a.y < b.y }

func (h Heap) Len() int      { return len(h) }
func (h Heap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *Heap) Push(x any)   { *h = append(*h, x.(Open)) }
func (h *Heap) Pop() (x any) {
	x, *h = (*h)[len(*h)-1], (*h)[:len(*h)-1]
	return
}
func (h Heap) Less(i, j int) bool {
	a, b := &h[i], &h[j]
	if a.bound != b.bound {
		return a.bound < b.bound
	}
	if a.node != b.node {
		return a.node.less(b.node)
	}
	return a.heading < b.heading
}

var seed = 3

func random(limit int) int {
	seed = (seed*1103515245 + 12345) & 0x7fffffff
	return (seed >> 8) % limit
}

func buildTown() (Graph, []Street) {
	town, streets := Graph{}, make([]Street, 0, 2*side*side)
	for y := 0; y < side; y++ {
		for x := 0; x < side; x++ {
			for _, next := range [...]State{{Node{x + 1, y}, East}, {Node{x, y + 1}, South}} {
				if random(100) < 30 {
					continue
				}
				from, to, cost := Node{x, y}, next.node, leastCost+random(6)
				town[from] = append(town[from], Edge{to, next.heading, cost})
				town[to] = append(town[to], Edge{from, (next.heading + 2) % 4, cost})
				streets = append(streets, Street{from, to, cost})
			}
		}
	}
	return town, streets
}

// The nodes that `start` leads to and that are not yet seen, nearest first.
func (graph Graph) district(start Node, seen map[Node]bool) []Node {
	found := []Node{start}
	seen[start] = true
	for next := 0; next < len(found); next++ {
		for _, edge := range graph[found[next]] {
			if !seen[edge.to] {
				seen[edge.to] = true
				found = append(found, edge.to)
			}
		}
	}
	return found
}

func largestDistrict(town Graph, streets []Street) (largest []Node, count int) {
	seen := map[Node]bool{}
	for _, street := range streets {
		if seen[street.from] {
			continue
		}
		if nodes := town.district(street.from, seen); len(nodes) > len(largest) {
			largest = nodes
		}
		count++
	}
	return
}

func abs(n int) int {
	if n < 0 {
		return -n
	}
	return n
}

func estimate(from, to Node) int { return (abs(from.x-to.x) + abs(from.y-to.y)) * leastCost }

// The cost of the quickest route and its nodes, from the goal back. A state is a node and the heading on arrival.
func quickest(town Graph, start, goal Node) (int, []Node) {
	first := State{start, North}
	best := map[State]Best{first: {0, first}}
	open := &Heap{{estimate(start, goal), first}}
	for open.Len() > 0 {
		next := heap.Pop(open).(Open)
		state, cost := next.State, best[next.State].cost
		if next.bound > cost+estimate(state.node, goal) {
			continue
		}
		if state.node == goal {
			path := []Node{goal}
			for state != first {
				state = best[state].before
				path = append(path, state.node)
			}
			return cost, path
		}
		for _, edge := range town[state.node] {
			to, total := State{edge.to, edge.heading}, cost+edge.cost
			if edge.heading != state.heading {
				total += turnCost
			}
			if known, found := best[to]; found && known.cost <= total {
				continue
			}
			best[to] = Best{total, state}
			heap.Push(open, Open{total + estimate(edge.to, goal), to})
		}
	}
	return 0, nil
}

func (partition Partition) root(node Node) Node {
	parent, found := partition[node]
	if !found {
		return node
	}
	root := partition.root(parent)
	partition[node] = root
	return root
}

func spanningCost(streets []Street) (total int) {
	sort.Slice(streets, func(i, j int) bool { return streets[i].cost < streets[j].cost })
	partition := Partition{}
	for _, street := range streets {
		if first, second := partition.root(street.from), partition.root(street.to); first != second {
			partition[second] = first
			total += street.cost
		}
	}
	return
}

func main() {
	town, streets := buildTown()
	nodes, districts := largestDistrict(town, streets)
	fmt.Printf("%d crossings, %d districts, %d in the largest\n", len(town), districts, len(nodes))

	traffic := map[[2]Node]int{}
	total, busiest := 0, 0
	for trip := 0; trip < trips; trip++ {
		cost, path := quickest(town, nodes[random(len(nodes))], nodes[random(len(nodes))])
		total += cost
		for i := 1; i < len(path); i++ {
			street := [2]Node{path[i-1], path[i]}
			if path[i].less(path[i-1]) {
				street = [2]Node{path[i], path[i-1]}
			}
			traffic[street]++
			if traffic[street] > busiest {
				busiest = traffic[street]
			}
		}
	}
	fmt.Printf("trips cost %d on %d streets, at most %d on one\n", total, len(traffic), busiest)
	fmt.Println("a spanning forest costs", spanningCost(streets))
}
