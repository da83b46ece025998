// Generates about 4 MB of JSON; then, each round, parses it with the standard package and walks the tree.
package main

import (
	"bytes"
	"encoding/json"
	"fmt"
)

type Stats struct{ values, cents, text, truths int }

const users, rounds = 16000, 12

var names = []string{"Ada Lovelace", "Grace Hopper", "Alan Turing", "José Hernández", `Nu\u00f1o \ud83d\ude00`, "Barbara Liskov"}
var words = []string{"red", "green", "blue", "admin", "guest", "beta", "trial", "staff"}
var seed = 7

func random(n int) int {
	seed = (seed*1103515245 + 12345) & 0x7fffffff
	return (seed >> 8) % n
}

func generate() []byte {
	text := bytes.NewBufferString("[")
	for id := 0; id < users; id++ {
		if id > 0 {
			text.WriteString(",\n")
		}
		fmt.Fprintf(text, `{"id": %d, "name": "%s", "active": %t, `, id, names[random(6)], random(2) == 0)
		fmt.Fprintf(text, `"balance": %d.%d, "manager": null, "tags": [`, random(10000), 10+random(90))
		for i, n := 0, random(5); i < n; i++ {
			if i > 0 {
				text.WriteString(", ")
			}
			fmt.Fprintf(text, `"%s"`, words[random(8)])
		}
		fmt.Fprintf(text, `], "note": "said \"%s\"\n", "orders": [`, words[random(8)])
		for i, n := 0, 1+random(4); i < n; i++ {
			if i > 0 {
				text.WriteString(", ")
			}
			fmt.Fprintf(text, `{"sku": %d, "count": %d, "price": %d.%d}`, random(100000), 1+random(9), random(500), 10+random(90))
		}
		text.WriteString("]}")
	}
	text.WriteString("]")
	return text.Bytes()
}

func (stats *Stats) walk(value any) {
	stats.values++
	switch value := value.(type) {
	case bool:
		if value {
			stats.truths++
		}
	case float64:
		stats.cents += int(100*value + 0.5)
	case string:
		stats.text += len(value)
	case []any:
		for _, item := range value {
			stats.walk(item)
		}
	case map[string]any:
		for key, member := range value {
			stats.text += len(key)
			stats.walk(member)
		}
	}
}

func main() {
	text := generate()
	var stats Stats
	for round := 0; round < rounds; round++ {
		var value any
		if err := json.Unmarshal(text, &value); err != nil {
			panic(err)
		}
		stats.walk(value)
	}
	fmt.Println(len(text), stats.values, stats.cents, stats.text, stats.truths)
}
