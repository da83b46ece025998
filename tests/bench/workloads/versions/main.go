// A persistent search tree: each insertion copies a path, and the last few versions stay alive.
package main

import "fmt"

type tree struct {
	key         int
	left, right *tree
}

func with(node *tree, key int) *tree {
	switch {
	case node == nil:
		return &tree{key: key}
	case key < node.key:
		return &tree{node.key, with(node.left, key), node.right}
	case key > node.key:
		return &tree{node.key, node.left, with(node.right, key)}
	}
	return node
}

func height(node *tree) int {
	if node == nil {
		return 0
	}
	left, right := height(node.left), height(node.right)
	if right > left {
		return 1 + right
	}
	return 1 + left
}

func main() {
	state, total := 1, 0
	for round := 0; round < 60; round++ {
		var versions [16]*tree
		var latest *tree
		for i := 0; i < 25000; i++ {
			state = state * 48271 % 2147483647
			latest = with(latest, state%1000000)
			versions[i%16] = latest
		}
		total += height(versions[round%16])
	}
	fmt.Println(total)
}
