// Assembles three programs for a stack machine with calls and values of three kinds, and runs them.
package main

import (
	"errors"
	"fmt"
	"log"
	"math"
	"strconv"
	"strings"
)

const source = `int 30; call fib 1; print; int 60000; call longest 1; print; int 2000000; call area 1; print; halt
fib: load 0; int 2; less; unless deeper; load 0; return
deeper: load 0; int 1; sub; call fib 1; load 0; int 2; sub; call fib 1; add; return
steps: int 0
again: int 1; load 0; less; unless done; load 1; int 1; add; store 1
load 0; int 2; rem; int 0; equal; unless odd; load 0; int 2; div; store 0; jump again
odd: load 0; int 3; mul; int 1; add; store 0; jump again
done: load 1; return
longest: int 0
next: int 0; load 0; less; unless best; load 0; call steps 1; dup; load 1; less; unless keep; drop; jump on
keep: store 1
on: load 0; int 1; sub; store 0; jump next
best: load 1; return
area: float 0.0; int 0
slice: load 2; load 0; less; unless total; float 4.0; load 2; float 0.5; add; load 0; div; dup; mul
float 1.0; add; div; load 1; add; store 1; load 2; int 1; add; store 2; jump slice
total: load 1; load 0; div; return`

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

type Opcode uint8

const (
	PushInt Opcode = iota
	PushFloat
	Load
	Store
	Duplicate
	Drop
	Add
	Subtract
	Multiply
	Divide
	Remainder
	Less
	Equal
	Jump
	Unless
	Call
	Return
	Print
	Halt
)

var opcodes = map[string]Opcode{"int": PushInt, "float": PushFloat, "load": Load, "store": Store, "dup": Duplicate,
	"drop": Drop, "add": Add, "sub": Subtract, "mul": Multiply, "div": Divide, "rem": Remainder, "less": Less,
	"equal": Equal, "jump": Jump, "unless": Unless, "call": Call, "return": Return, "print": Print, "halt": Halt}

type Instruction struct {
	opcode  Opcode
	arity   int32
	operand int
}
type Frame struct{ returnTo, base int }
type Machine struct {
	code     []Instruction
	executed int
}

var errOperands = errors.New("operands must be numbers")

func assemble(text string) []Instruction {
	labels := map[string]int{}
	statements := strings.Split(strings.ReplaceAll(text, "\n", ";"), ";")
	for i, statement := range statements {
		if label, rest, found := strings.Cut(statement, ":"); found {
			labels[label], statements[i] = i, rest
		}
	}
	code := make([]Instruction, len(statements))
	for i, statement := range statements {
		var name, operand string
		fmt.Sscan(statement, &name, &operand, &code[i].arity)
		switch code[i].opcode = opcodes[name]; code[i].opcode {
		case PushFloat:
			x, _ := strconv.ParseFloat(operand, 64)
			code[i].operand = int(math.Float64bits(x))
		case Jump, Unless, Call:
			code[i].operand = labels[operand]
		default:
			code[i].operand, _ = strconv.Atoi(operand)
		}
	}
	return code
}

func (m *Machine) run() error {
	stack, frames := make([]Value, 0, 1024), make([]Frame, 0, 1024)
	pc, base := 0, 0
	for {
		i := m.code[pc]
		pc++
		m.executed++
		switch i.opcode {
		case PushInt:
			stack = append(stack, integer(i.operand))
		case PushFloat:
			stack = append(stack, Value{Float, uint64(i.operand)})
		case Load:
			stack = append(stack, stack[base+i.operand])
		case Store:
			stack[base+i.operand] = stack[len(stack)-1]
			stack = stack[:len(stack)-1]
		case Duplicate:
			stack = append(stack, stack[len(stack)-1])
		case Drop:
			stack = stack[:len(stack)-1]
		case Add:
			a, b := stack[len(stack)-2], stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if a.kind == Int && b.kind == Int {
				stack[len(stack)-1] = integer(int(a.bits) + int(b.bits))
			} else if a.kind == Bool || b.kind == Bool {
				return errOperands
			} else {
				stack[len(stack)-1] = real(a.float() + b.float())
			}
		case Subtract:
			a, b := stack[len(stack)-2], stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if a.kind == Int && b.kind == Int {
				stack[len(stack)-1] = integer(int(a.bits) - int(b.bits))
			} else if a.kind == Bool || b.kind == Bool {
				return errOperands
			} else {
				stack[len(stack)-1] = real(a.float() - b.float())
			}
		case Multiply:
			a, b := stack[len(stack)-2], stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if a.kind == Int && b.kind == Int {
				stack[len(stack)-1] = integer(int(a.bits) * int(b.bits))
			} else if a.kind == Bool || b.kind == Bool {
				return errOperands
			} else {
				stack[len(stack)-1] = real(a.float() * b.float())
			}
		case Divide:
			a, b := stack[len(stack)-2], stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if a.kind == Int && b.kind == Int {
				if b.bits == 0 {
					return errors.New("division by zero")
				}
				stack[len(stack)-1] = integer(int(a.bits) / int(b.bits))
			} else if a.kind == Bool || b.kind == Bool {
				return errOperands
			} else {
				stack[len(stack)-1] = real(a.float() / b.float())
			}
		case Less:
			a, b := stack[len(stack)-2], stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if a.kind == Int && b.kind == Int {
				stack[len(stack)-1] = boolean(int(a.bits) < int(b.bits))
			} else if a.kind == Bool || b.kind == Bool {
				return errOperands
			} else {
				stack[len(stack)-1] = boolean(a.float() < b.float())
			}
		case Remainder:
			a, b := stack[len(stack)-2], stack[len(stack)-1]
			if a.kind != Int || b.kind != Int || b.bits == 0 {
				return errors.New("no remainder")
			}
			stack = append(stack[:len(stack)-2], integer(int(a.bits)%int(b.bits)))
		case Equal:
			a, b := stack[len(stack)-2], stack[len(stack)-1]
			equal := a == b
			if a.kind == Float && b.kind == Float {
				equal = a.float() == b.float()
			}
			stack = append(stack[:len(stack)-2], boolean(equal))
		case Jump:
			pc = i.operand
		case Unless:
			condition := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if condition.kind != Bool {
				return errors.New("a condition must be a bool")
			}
			if condition.bits == 0 {
				pc = i.operand
			}
		case Call:
			frames = append(frames, Frame{pc, base})
			pc, base = i.operand, len(stack)-int(i.arity)
		case Return:
			if len(frames) == 0 {
				return errors.New("nothing to return to")
			}
			stack = append(stack[:base], stack[len(stack)-1])
			frame := frames[len(frames)-1]
			pc, base, frames = frame.returnTo, frame.base, frames[:len(frames)-1]
		case Print:
			fmt.Println(stack[len(stack)-1])
			stack = stack[:len(stack)-1]
		case Halt:
			return nil
		}
	}
}

func main() {
	machine := Machine{code: assemble(source)}
	if err := machine.run(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(machine.executed, "instructions")
}
