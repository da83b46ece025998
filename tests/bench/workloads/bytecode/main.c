// Assembles three programs for a stack machine with calls and values of three kinds, and runs them.
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char source[] =
    "int 30; call fib 1; print; int 60000; call longest 1; print; int 2000000; call area 1; print; halt\n"
    "fib: load 0; int 2; less; unless deeper; load 0; return\n"
    "deeper: load 0; int 1; sub; call fib 1; load 0; int 2; sub; call fib 1; add; return\n"
    "steps: int 0\n"
    "again: int 1; load 0; less; unless done; load 1; int 1; add; store 1\n"
    "load 0; int 2; rem; int 0; equal; unless odd; load 0; int 2; div; store 0; jump again\n"
    "odd: load 0; int 3; mul; int 1; add; store 0; jump again\n"
    "done: load 1; return\n"
    "longest: int 0\n"
    "next: int 0; load 0; less; unless best; load 0; call steps 1; dup; load 1; less; unless keep; drop; jump on\n"
    "keep: store 1\n"
    "on: load 0; int 1; sub; store 0; jump next\n"
    "best: load 1; return\n"
    "area: float 0.0; int 0\n"
    "slice: load 2; load 0; less; unless total; float 4.0; load 2; float 0.5; add; load 0; div; dup; mul\n"
    "float 1.0; add; div; load 1; add; store 1; load 2; int 1; add; store 2; jump slice\n"
    "total: load 1; load 0; div; return\n";

typedef struct {
    enum { INT, FLOAT, BOOL } kind;
    union { int64_t n; double x; };
} Value;
typedef enum {
    PUSH_INT, PUSH_FLOAT, LOAD, STORE, DUPLICATE, DROP, ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, LESS, EQUAL,
    JUMP, UNLESS, CALL, RETURN, PRINT, HALT
} Opcode;
static const char *const names[] = {"int", "float", "load", "store", "dup", "drop", "add", "sub", "mul", "div", "rem",
                                    "less", "equal", "jump", "unless", "call", "return", "print", "halt"};
typedef struct {
    Opcode opcode;
    int arity;
    union { int64_t n; double x; };
} Instruction;
typedef struct { const Instruction *return_to; Value *base; } Frame;
enum { MOST = 1024 };
typedef struct { Instruction code[MOST]; Value stack[MOST]; Frame frames[MOST]; int64_t executed; } Machine;

static int position(const char *const *words, int count, const char *word) {
    for (int i = 0; i < count; i++)
        if (words[i] && !strcmp(words[i], word)) return i;
    fprintf(stderr, "cannot assemble %s\n", word);
    exit(1);
}

static void assemble(char *text, Instruction *code) {
    const char *labels[MOST] = {0}, *statements[MOST];
    int count = 0;
    for (char *statement = strtok(text, ";\n"); statement; statement = strtok(NULL, ";\n")) {
        char *colon = strchr(statement, ':');
        if (colon) *colon = 0, labels[count] = statement;
        statements[count++] = colon ? colon + 1 : statement;
    }
    for (int i = 0; i < count; i++) {
        char name[16], operand[16] = "";
        sscanf(statements[i], "%15s %15s %d", name, operand, &code[i].arity);
        Opcode opcode = code[i].opcode = position(names, HALT + 1, name);
        if (opcode == PUSH_FLOAT) code[i].x = atof(operand);
        else code[i].n = opcode >= JUMP && opcode <= CALL ? position(labels, count, operand) : atoll(operand);
    }
}

static Value integer(int64_t n) { return (Value){INT, .n = n}; }
static Value real(double x) { return (Value){FLOAT, .x = x}; }
static Value boolean(bool b) { return (Value){BOOL, .n = b}; }
static double number(Value value) { return value.kind == INT ? value.n : value.x; }

#define BINARY(operator, of_ints, of_floats)                                       \
    b = *--top, a = top[-1];                                                       \
    if (a.kind == INT && b.kind == INT) top[-1] = of_ints(a.n operator b.n);       \
    else if (a.kind == BOOL || b.kind == BOOL) return "operands must be numbers";  \
    else top[-1] = of_floats(number(a) operator number(b));                        \
    break

static const char *run(Machine *m) {
    const Instruction *pc = m->code;
    Value *top = m->stack, *base = top, a, b;
    Frame *frame = m->frames;
    for (;;) {
        const Instruction *i = pc++;
        m->executed++;
        switch (i->opcode) {
        case PUSH_INT: *top++ = integer(i->n); break;
        case PUSH_FLOAT: *top++ = real(i->x); break;
        case LOAD: *top++ = base[i->n]; break;
        case STORE: base[i->n] = *--top; break;
        case DUPLICATE: *top = top[-1], top++; break;
        case DROP: top--; break;
        case ADD: BINARY(+, integer, real);
        case SUBTRACT: BINARY(-, integer, real);
        case MULTIPLY: BINARY(*, integer, real);
        case DIVIDE:
            if (top[-2].kind == INT && top[-1].kind == INT && !top[-1].n) return "division by zero";
            BINARY(/, integer, real);
        case REMAINDER:
            b = *--top, a = top[-1];
            if (a.kind != INT || b.kind != INT || !b.n) return "no remainder";
            top[-1] = integer(a.n % b.n);
            break;
        case LESS: BINARY(<, boolean, boolean);
        case EQUAL:
            b = *--top, a = top[-1];
            top[-1] = boolean(a.kind == b.kind && (a.kind == FLOAT ? a.x == b.x : a.n == b.n));
            break;
        case JUMP: pc = m->code + i->n; break;
        case UNLESS:
            if ((--top)->kind != BOOL) return "a condition must be a bool";
            if (!top->n) pc = m->code + i->n;
            break;
        case CALL:
            *frame++ = (Frame){pc, base};
            pc = m->code + i->n, base = top - i->arity;
            break;
        case RETURN:
            if (frame-- == m->frames) return "nothing to return to";
            *base = top[-1], top = base + 1;
            pc = frame->return_to, base = frame->base;
            break;
        case PRINT:
            a = *--top;
            if (a.kind == INT) printf("%ld\n", a.n);
            else if (a.kind == FLOAT) printf("%.9f\n", a.x);
            else puts(a.n ? "true" : "false");
            break;
        case HALT: return NULL;
        }
    }
}

int main(void) {
    Machine *machine = calloc(1, sizeof *machine);
    assemble(source, machine->code);
    const char *why = run(machine);
    if (why) return fprintf(stderr, "error: %s\n", why), 1;
    printf("%ld instructions\n", machine->executed);
    free(machine);
}
