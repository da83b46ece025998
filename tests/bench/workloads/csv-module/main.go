// Generates about 5 MB of CSV; then, each round, parses it with the standard package and sums up the fields.
package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
)

const orders, rounds = 60000, 30

var names = []string{"Ada Lovelace", `"Hopper, Grace"`, "Alan Turing", "José Hernández", "Edsger Dijkstra", "Barbara Liskov"}
var notes = []string{"", "", "leave it with the neighbour at number twelve", "gift", `"said ""soon"""`, "\"ring twice,\nthen wait\""}
var seed = 7

func random(n int) int {
	seed = (seed*1103515245 + 12345) & 0x7fffffff
	return (seed >> 8) % n
}

func generate() []byte {
	text := bytes.NewBufferString("id,date,name,sku,count,price,paid,note\r\n")
	for id := 0; id < orders; id++ {
		fmt.Fprintf(text, "%d,20%d-1%d-%d,%s,SKU-%d,", id, 10+random(20), random(3), 10+random(19), names[random(6)], random(100000))
		fmt.Fprintf(text, "%d,%d.%d,%t,%s\r\n", 1+random(9), random(500), 10+random(90), random(2) == 0, notes[random(6)])
	}
	return text.Bytes()
}

func main() {
	text := generate()
	rows, size, initials := 0, 0, 0
	for round := 0; round < rounds; round++ {
		table, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
		if err != nil {
			panic(err)
		}
		for _, row := range table {
			rows++
			for _, field := range row {
				size += len(field)
				if field != "" {
					initials += int(field[0])
				}
			}
		}
	}
	fmt.Println(len(text), rows, size, initials)
}
