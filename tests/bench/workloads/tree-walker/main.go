// Parses a small language of S-expressions into a tree, and walks that: values of three kinds, local variables in
// slots, functions found by name, and errors passed up.
package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

const source = `(def fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(def gcd (a b) (do (while (< 0 b) (do (set t (% a b)) (set a b) (set b t))) a))
(def coprimes (n) (do (set count 0) (set i 1) (while (< i n) (do
  (if (= (gcd n i) 1) (set count (+ count 1)) 0) (set i (+ i 1)))) count))
(def area (steps) (do (set sum 0.0) (set i 0) (while (< i steps) (do
  (set x (/ (+ i 0.5) steps)) (set sum (+ sum (/ 4.0 (+ 1.0 (* x x))))) (set i (+ i 1)))) (/ sum steps)))
(def broken (n) (+ n (< n 1)))`

type Kind uint8

const (
	Int Kind = iota
	Float
	Bool
)

type Value struct {
	kind Kind
	bits uint64
}

func integer(n int) Value  { return Value{Int, uint64(n)} }
func real(x float64) Value { return Value{Float, math.Float64bits(x)} }
func boolean(b bool) Value {
	if b {
		return Value{Bool, 1}
	}
	return Value{Bool, 0}
}

func (v Value) float() float64 {
	if v.kind == Int {
		return float64(int(v.bits))
	}
	return math.Float64frombits(v.bits)
}

func (v Value) String() string {
	switch v.kind {
	case Int:
		return fmt.Sprint(int(v.bits))
	case Float:
		return fmt.Sprintf("%.9f", v.float())
	}
	return fmt.Sprint(v.bits != 0)
}

type Expr interface {
	evaluate(in *Interpreter, frame []Value) (Value, error)
}
type Constant struct{ value Value }
type Local struct{ slot int }
type Set struct {
	slot  int
	value Expr
}
type Binary struct {
	operator    byte
	left, right Expr
}
type If struct{ condition, then, otherwise Expr }
type While struct{ condition, body Expr }
type Do struct{ steps []Expr }
type Call struct {
	name      string
	arguments []Expr
}

type Function struct {
	arity, slots int
	body         Expr
}
type Parser struct {
	tokens []string
	slots  map[string]int
}
type Interpreter struct {
	functions map[string]*Function
	calls     int
}

func (p *Parser) next() string {
	token := p.tokens[0]
	p.tokens = p.tokens[1:]
	return token
}

func (p *Parser) accept(token string) bool {
	return len(p.tokens) > 0 && p.tokens[0] == token && p.next() != ""
}

func (p *Parser) expect(token string) {
	if !p.accept(token) {
		panic("expected " + token)
	}
}

func (p *Parser) rest() (items []Expr) {
	for !p.accept(")") {
		items = append(items, p.expression())
	}
	return
}

func (p *Parser) expression() Expr {
	token := p.next()
	if n, err := strconv.Atoi(token); err == nil {
		return &Constant{integer(n)}
	}
	if x, err := strconv.ParseFloat(token, 64); err == nil {
		return &Constant{real(x)}
	}
	if token != "(" {
		if _, known := p.slots[token]; !known {
			p.slots[token] = len(p.slots)
		}
		return &Local{p.slots[token]}
	}
	head := p.next()
	items := p.rest()
	switch head {
	case "+", "-", "*", "/", "%", "<", "=":
		return &Binary{head[0], items[0], items[1]}
	case "set":
		return &Set{items[0].(*Local).slot, items[1]}
	case "if":
		return &If{items[0], items[1], items[2]}
	case "while":
		return &While{items[0], items[1]}
	case "do":
		return &Do{items}
	}
	return &Call{head, items}
}

func (in *Interpreter) load(text string) {
	p := Parser{tokens: strings.Fields(strings.NewReplacer("(", " ( ", ")", " ) ").Replace(text))}
	for p.accept("(") {
		p.expect("def")
		name := p.next()
		p.slots = map[string]int{}
		p.expect("(")
		arity := len(p.rest())
		body := p.expression()
		p.expect(")")
		in.functions[name] = &Function{arity, len(p.slots), body}
	}
}

func onInts(operator byte, a, b int) (Value, error) {
	switch operator {
	case '+':
		return integer(a + b), nil
	case '-':
		return integer(a - b), nil
	case '*':
		return integer(a * b), nil
	case '<':
		return boolean(a < b), nil
	case '=':
		return boolean(a == b), nil
	}
	if b == 0 {
		return Value{}, errors.New("division by zero")
	}
	if operator == '/' {
		return integer(a / b), nil
	}
	return integer(a % b), nil
}

func onFloats(operator byte, a, b float64) (Value, error) {
	switch operator {
	case '+':
		return real(a + b), nil
	case '-':
		return real(a - b), nil
	case '*':
		return real(a * b), nil
	case '/':
		return real(a / b), nil
	case '<':
		return boolean(a < b), nil
	case '=':
		return boolean(a == b), nil
	}
	return Value{}, errors.New("remainder of floats")
}

func (in *Interpreter) holds(condition Expr, frame []Value) (bool, error) {
	value, err := condition.evaluate(in, frame)
	if err == nil && value.kind != Bool {
		err = errors.New("a condition must be a bool")
	}
	return value.bits != 0, err
}

func (e *Constant) evaluate(in *Interpreter, frame []Value) (Value, error) { return e.value, nil }
func (e *Local) evaluate(in *Interpreter, frame []Value) (Value, error)    { return frame[e.slot], nil }

func (e *Set) evaluate(in *Interpreter, frame []Value) (Value, error) {
	value, err := e.value.evaluate(in, frame)
	if err == nil {
		frame[e.slot] = value
	}
	return value, err
}

func (e *Binary) evaluate(in *Interpreter, frame []Value) (Value, error) {
	a, err := e.left.evaluate(in, frame)
	if err != nil {
		return a, err
	}
	b, err := e.right.evaluate(in, frame)
	switch {
	case err != nil:
		return b, err
	case a.kind == Int && b.kind == Int:
		return onInts(e.operator, int(a.bits), int(b.bits))
	case a.kind == Bool || b.kind == Bool:
		return a, errors.New("operands must be numbers")
	}
	return onFloats(e.operator, a.float(), b.float())
}

func (e *If) evaluate(in *Interpreter, frame []Value) (Value, error) {
	holds, err := in.holds(e.condition, frame)
	if err != nil {
		return Value{}, err
	}
	if holds {
		return e.then.evaluate(in, frame)
	}
	return e.otherwise.evaluate(in, frame)
}

func (e *While) evaluate(in *Interpreter, frame []Value) (Value, error) {
	for {
		if holds, err := in.holds(e.condition, frame); err != nil || !holds {
			return Value{}, err
		}
		if _, err := e.body.evaluate(in, frame); err != nil {
			return Value{}, err
		}
	}
}

func (e *Do) evaluate(in *Interpreter, frame []Value) (last Value, err error) {
	for _, step := range e.steps {
		if last, err = step.evaluate(in, frame); err != nil {
			break
		}
	}
	return
}

func (e *Call) evaluate(in *Interpreter, frame []Value) (result Value, err error) {
	function := in.functions[e.name]
	if function == nil {
		return result, errors.New("unknown function")
	}
	if len(e.arguments) != function.arity {
		return result, errors.New("wrong number of arguments")
	}
	inner := make([]Value, function.slots)
	for i, argument := range e.arguments {
		if inner[i], err = argument.evaluate(in, frame); err != nil {
			return
		}
	}
	in.calls++
	return function.body.evaluate(in, inner)
}

func main() {
	in := &Interpreter{functions: map[string]*Function{}}
	in.load(source)
	arguments := []int{31, 360360, 2000000, 1}
	for i, name := range []string{"fib", "coprimes", "area", "broken"} {
		call := Call{name, []Expr{&Constant{integer(arguments[i])}}}
		if value, err := call.evaluate(in, nil); err != nil {
			fmt.Printf("%s: %v\n", name, err)
		} else {
			fmt.Printf("%s: %v\n", name, value)
		}
	}
	fmt.Println(in.calls, "calls")
}
