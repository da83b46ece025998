// Compresses blocks of text with LZ77 and a Huffman code, expands them again, and checks them by CRC-32.
package main

import (
	"container/heap"
	"encoding/binary"
	"errors"
	"fmt"
	"log"
)

const blockSize, windowBits, shortest, longest = 500000, 15, 4, 67
const window = 1 << windowBits

// A symbol is a byte, or 256 and up for the length of a copy.
const symbols = 256 + longest - shortest + 1

type Token struct{ symbol, distance int32 }
type Tree struct {
	symbol, weight, age int
	left, right         *Tree
}
type Code struct{ bits, length uint }
type Writer struct {
	data           []byte
	pending, count uint
}
type Reader struct {
	data           []byte
	pending, count uint
	err            error
}

// Of two equal weights the older tree comes first, so that both ends build the same code.
type Forest []*Tree

func (f Forest) Len() int      { return len(f) }
func (f Forest) Swap(i, j int) { f[i], f[j] = f[j], f[i] }
func (f *Forest) Push(x any)   { *f = append(*f, x.(*Tree)) }
func (f Forest) Less(i, j int) bool {
	return f[i].weight < f[j].weight || f[i].weight == f[j].weight && f[i].age < f[j].age
}
func (f *Forest) Pop() (x any) {
	x, *f = (*f)[len(*f)-1], (*f)[:len(*f)-1]
	return
}

var crcTable [256]uint32
var seed = 5

func random(limit int) int {
	seed = (seed*1103515245 + 12345) & 0x7fffffff
	return (seed >> 8) % limit
}

func crc32(data []byte) uint {
	crc := ^uint32(0)
	for _, b := range data {
		crc = crcTable[byte(crc)^b] ^ crc>>8
	}
	return uint(^crc)
}

func makeWord() []byte {
	word := make([]byte, 2+random(8))
	for i := range word {
		word[i] = byte('a' + random(random(26)+1))
	}
	return word
}

func makeText(words [][]byte) []byte {
	text := make([]byte, 0, blockSize+16)
	for len(text) < blockSize {
		text = append(text, words[random(random(len(words))+1)]...)
		if random(12) == 0 {
			text = append(text, '\n')
		} else {
			text = append(text, ' ')
		}
	}
	return text
}

func (w *Writer) put(bits, length uint) {
	w.pending |= bits << w.count
	for w.count += length; w.count >= 8; w.count -= 8 {
		w.data = append(w.data, byte(w.pending))
		w.pending >>= 8
	}
}

func (r *Reader) take(length uint) uint {
	for ; r.count < length; r.count += 8 {
		if len(r.data) == 0 {
			r.err = errors.New("the data ends too soon")
			return 0
		}
		r.pending |= uint(r.data[0]) << r.count
		r.data = r.data[1:]
	}
	bits := r.pending & (1<<length - 1)
	r.pending >>= length
	r.count -= length
	return bits
}

func hash(data []byte, at int) uint32 {
	return binary.LittleEndian.Uint32(data[at:]) * 2654435761 >> 17
}

func commonLength(data []byte, a, b int) (length int) {
	most := len(data) - b
	if most > longest {
		most = longest
	}
	for length < most && data[a+length] == data[b+length] {
		length++
	}
	return
}

func tokenize(data []byte) []Token {
	tokens := make([]Token, 0, len(data)/2)
	var latest, previous [window]int32
	for i := range latest {
		latest[i], previous[i] = -1, -1
	}
	last := len(data) - shortest
	for at := 0; at < len(data); {
		length, distance, candidate := 1, 0, -1
		if at <= last {
			candidate = int(latest[hash(data, at)])
		}
		for tries := 0; tries < 16 && candidate >= 0 && at-candidate < window; tries++ {
			if common := commonLength(data, candidate, at); common >= shortest && common > length {
				length, distance = common, at-candidate
			}
			candidate = int(previous[candidate%window])
		}
		if distance > 0 {
			tokens = append(tokens, Token{int32(256 + length - shortest), int32(distance)})
		} else {
			tokens = append(tokens, Token{int32(data[at]), 0})
		}
		for i := at; i < at+length && i <= last; i++ {
			slot := hash(data, i)
			previous[i%window], latest[slot] = latest[slot], int32(i)
		}
		at += length
	}
	return tokens
}

func buildTree(counts []int) *Tree {
	lightest := &Forest{}
	for symbol, count := range counts {
		if count > 0 {
			heap.Push(lightest, &Tree{symbol: symbol, weight: count, age: symbol})
		}
	}
	for age := symbols; lightest.Len() > 1; age++ {
		left, right := heap.Pop(lightest).(*Tree), heap.Pop(lightest).(*Tree)
		heap.Push(lightest, &Tree{0, left.weight + right.weight, age, left, right})
	}
	return (*lightest)[0]
}

func assign(tree *Tree, code Code, codes []Code) {
	if tree.left == nil {
		codes[tree.symbol] = code
		return
	}
	assign(tree.left, Code{code.bits, code.length + 1}, codes)
	assign(tree.right, Code{code.bits | 1<<code.length, code.length + 1}, codes)
}

func compress(data []byte) []byte {
	tokens := tokenize(data)
	counts, codes := make([]int, symbols), make([]Code, symbols)
	for _, token := range tokens {
		counts[token.symbol]++
	}
	assign(buildTree(counts), Code{}, codes)
	w := Writer{data: make([]byte, 0, len(data))}
	w.put(crc32(data), 32)
	for _, count := range counts {
		w.put(uint(count), 24)
	}
	for _, token := range tokens {
		w.put(codes[token.symbol].bits, codes[token.symbol].length)
		if token.distance > 0 {
			w.put(uint(token.distance), windowBits)
		}
	}
	w.put(0, 7)
	return w.data
}

func expand(packed []byte) ([]byte, error) {
	r := Reader{data: packed}
	crc, counts, total := r.take(32), make([]int, symbols), 0
	for i := range counts {
		counts[i] = int(r.take(24))
		total += counts[i]
	}
	root := buildTree(counts)
	data := make([]byte, 0, blockSize+16)
	for ; total > 0 && r.err == nil; total-- {
		tree := root
		for tree.left != nil {
			if r.take(1) == 0 {
				tree = tree.left
			} else {
				tree = tree.right
			}
		}
		if tree.symbol < 256 {
			data = append(data, byte(tree.symbol))
			continue
		}
		from := len(data) - int(r.take(windowBits))
		for i := 0; i < tree.symbol-256+shortest; i++ {
			data = append(data, data[from+i])
		}
	}
	if r.err == nil && crc32(data) != crc {
		return nil, errors.New("the checksum is wrong")
	}
	return data, r.err
}

func main() {
	for b := range crcTable {
		crc := uint32(b)
		for i := 0; i < 8; i++ {
			crc = crc>>1 ^ 0xedb88320*(crc&1)
		}
		crcTable[b] = crc
	}
	words := make([][]byte, 3000)
	for i := range words {
		words[i] = makeWord()
	}
	before, after, check := 0, 0, uint(0)
	for i := 0; i < 24; i++ {
		packed := compress(makeText(words))
		again, err := expand(packed)
		if err != nil {
			log.Fatal(err)
		}
		before, after, check = before+len(again), after+len(packed), check^crc32(packed)
	}
	fmt.Println(before, after, check)
}
