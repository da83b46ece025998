// Text as a parser sees it: writes random sums, and reads them back character by character, by recursive descent.
package main

import (
	"fmt"
	"strconv"
)

type reader struct {
	text string
	at   int
}

var state = 1

func random(bound int) int {
	state = state * 48271 % 2147483647
	return state % bound
}

func write(out []byte, depth int) []byte {
	if depth == 0 || random(8) == 0 {
		return strconv.AppendInt(out, int64(random(1000)), 10)
	}
	operator := "+-*"[random(3)]
	out = append(write(append(out, '('), depth-1), ' ', operator, ' ')
	return append(write(out, depth-1), ')')
}

func (r *reader) peek() byte {
	for r.at < len(r.text) && r.text[r.at] == ' ' {
		r.at++
	}
	if r.at < len(r.text) {
		return r.text[r.at]
	}
	return 0
}

func (r *reader) value() int {
	if r.peek() != '(' {
		number := 0
		for ; r.peek() >= '0' && r.peek() <= '9'; r.at++ {
			number = number*10 + int(r.peek()-'0')
		}
		return number
	}
	r.at++
	left := r.value()
	operator := r.peek()
	r.at++
	right := r.value()
	r.at++
	switch operator {
	case '+':
		return left + right
	case '-':
		return left - right
	}
	return left * right % 10007
}

func main() {
	total := 0
	for round := 0; round < 4000; round++ {
		text := string(write(nil, 12))
		for pass := 0; pass < 4; pass++ {
			total += (&reader{text, 0}).value() + len(text)
		}
	}
	fmt.Println(total)
}
