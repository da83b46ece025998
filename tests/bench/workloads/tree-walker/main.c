// Parses a small language of S-expressions into a tree, and walks that: values of three kinds, local variables in
// slots, functions found by name, and errors passed up.
#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char source[] =
    "(def fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))\n"
    "(def gcd (a b) (do (while (< 0 b) (do (set t (% a b)) (set a b) (set b t))) a))\n"
    "(def coprimes (n) (do (set count 0) (set i 1) (while (< i n) (do\n"
    "  (if (= (gcd n i) 1) (set count (+ count 1)) 0) (set i (+ i 1)))) count))\n"
    "(def area (steps) (do (set sum 0.0) (set i 0) (while (< i steps) (do\n"
    "  (set x (/ (+ i 0.5) steps)) (set sum (+ sum (/ 4.0 (+ 1.0 (* x x))))) (set i (+ i 1)))) (/ sum steps)))\n"
    "(def broken (n) (+ n (< n 1)))\n";

typedef struct {
    enum { INT, FLOAT, BOOL, ERROR } kind;
    union { int64_t n; double x; bool b; const char *why; };
} Value;
typedef enum { ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, LESS, EQUAL } Operator;
typedef struct Expr {
    enum { CONSTANT, LOCAL, SET, BINARY, IF, WHILE, DO, CALL } kind;
    int count;
    union { Value value; int slot; Operator operator; const char *name; };
    struct Expr *items[8];
} Expr;
typedef struct { const char *name; int arity, slots; Expr *body; } Function;
typedef struct { const char *at; char *slots[32]; int slot_count; } Parser;
enum { TABLE = 64 };
typedef struct { Function functions[TABLE]; int64_t calls; } Interpreter;

static Value integer(int64_t n) { return (Value){INT, .n = n}; }
static Value real(double x) { return (Value){FLOAT, .x = x}; }
static Value boolean(bool b) { return (Value){BOOL, .b = b}; }
static Value error(const char *why) { return (Value){ERROR, .why = why}; }

static Function *find(Interpreter *in, const char *name) {
    uint32_t hash = 2166136261u;
    for (const char *c = name; *c; c++) hash = (hash ^ (unsigned char)*c) * 16777619u;
    while (in->functions[hash % TABLE].name && strcmp(in->functions[hash % TABLE].name, name)) hash++;
    return &in->functions[hash % TABLE];
}

static bool accept(Parser *p, char token) {
    while (isspace(*p->at)) p->at++;
    return *p->at == token && p->at++;
}

static char *word(Parser *p) {
    while (isspace(*p->at)) p->at++;
    size_t size = strcspn(p->at, "() \n");
    if (!size) exit(1);
    p->at += size;
    return strndup(p->at - size, size);
}

static int slot(Parser *p, char *name) {
    for (int i = 0; i < p->slot_count; i++)
        if (!strcmp(p->slots[i], name)) return i;
    p->slots[p->slot_count] = name;
    return p->slot_count++;
}

static Expr *expression(Parser *p) {
    Expr *e = calloc(1, sizeof *e);
    if (!accept(p, '(')) {
        char *token = word(p);
        if (!isdigit(*token)) *e = (Expr){LOCAL, .slot = slot(p, token)};
        else e->value = strchr(token, '.') ? real(atof(token)) : integer(atoll(token));
        return e;
    }
    const char *head = word(p), *operators = "+-*/%<=", *operator = strstr(operators, head);
    while (!accept(p, ')')) e->items[e->count++] = expression(p);
    if (operator) e->kind = BINARY, e->operator = operator - operators;
    else if (!strcmp(head, "set")) e->kind = SET, e->slot = e->items[0]->slot;
    else if (!strcmp(head, "if")) e->kind = IF;
    else if (!strcmp(head, "while")) e->kind = WHILE;
    else if (!strcmp(head, "do")) e->kind = DO;
    else e->kind = CALL, e->name = head;
    return e;
}

static void load(Interpreter *in, const char *text) {
    Parser p = {text};
    while (accept(&p, '(')) {
        if (strcmp(word(&p), "def")) exit(1);
        char *name = word(&p);
        p.slot_count = 0;
        if (!accept(&p, '(')) exit(1);
        while (!accept(&p, ')')) slot(&p, word(&p));
        int arity = p.slot_count;
        Expr *body = expression(&p);
        if (!accept(&p, ')')) exit(1);
        *find(in, name) = (Function){name, arity, p.slot_count, body};
    }
}

static Value on_ints(Operator operator, int64_t a, int64_t b) {
    switch (operator) {
    case ADD: return integer(a + b);
    case SUBTRACT: return integer(a - b);
    case MULTIPLY: return integer(a * b);
    case DIVIDE: return b ? integer(a / b) : error("division by zero");
    case REMAINDER: return b ? integer(a % b) : error("division by zero");
    case LESS: return boolean(a < b);
    case EQUAL: return boolean(a == b);
    }
}

static Value on_floats(Operator operator, double a, double b) {
    switch (operator) {
    case ADD: return real(a + b);
    case SUBTRACT: return real(a - b);
    case MULTIPLY: return real(a * b);
    case DIVIDE: return real(a / b);
    case REMAINDER: return error("remainder of floats");
    case LESS: return boolean(a < b);
    case EQUAL: return boolean(a == b);
    }
}

static Value apply(Operator operator, Value a, Value b) {
    if (a.kind == INT && b.kind == INT) return on_ints(operator, a.n, b.n);
    if (a.kind == BOOL || b.kind == BOOL) return error("operands must be numbers");
    return on_floats(operator, a.kind == INT ? a.n : a.x, b.kind == INT ? b.n : b.x);
}

static Value evaluate(Interpreter *in, const Expr *e, Value *frame);

static Value holds(Interpreter *in, const Expr *condition, Value *frame) {
    Value value = evaluate(in, condition, frame);
    return value.kind == BOOL || value.kind == ERROR ? value : error("a condition must be a bool");
}

static Value call(Interpreter *in, const char *name, Expr *const *arguments, int count, Value *frame) {
    Function *function = find(in, name);
    if (!function->name) return error("unknown function");
    if (count != function->arity) return error("wrong number of arguments");
    Value *inner = malloc(function->slots * sizeof *inner), result = integer(0);
    for (int i = 0; i < function->slots; i++) inner[i] = result;
    for (int i = 0; i < count && result.kind != ERROR; i++) result = inner[i] = evaluate(in, arguments[i], frame);
    if (result.kind != ERROR) in->calls++, result = evaluate(in, function->body, inner);
    free(inner);
    return result;
}

#define TRY(name, value) Value name = value; if (name.kind == ERROR) return name

static Value evaluate(Interpreter *in, const Expr *e, Value *frame) {
    switch (e->kind) {
    case CONSTANT: return e->value;
    case LOCAL: return frame[e->slot];
    case SET: {
        TRY(value, evaluate(in, e->items[1], frame));
        return frame[e->slot] = value;
    }
    case BINARY: {
        TRY(left, evaluate(in, e->items[0], frame));
        TRY(right, evaluate(in, e->items[1], frame));
        return apply(e->operator, left, right);
    }
    case IF: {
        TRY(condition, holds(in, e->items[0], frame));
        return evaluate(in, e->items[condition.b ? 1 : 2], frame);
    }
    case WHILE:
        for (;;) {
            TRY(condition, holds(in, e->items[0], frame));
            if (!condition.b) return integer(0);
            TRY(body, evaluate(in, e->items[1], frame));
        }
    case DO: {
        Value last = integer(0);
        for (int i = 0; i < e->count && last.kind != ERROR; i++) last = evaluate(in, e->items[i], frame);
        return last;
    }
    case CALL: return call(in, e->name, e->items, e->count, frame);
    }
}

int main(void) {
    static Interpreter in;
    load(&in, source);
    struct { const char *name; int argument; } jobs[] = {{"fib", 31}, {"coprimes", 360360}, {"area", 2000000}, {"broken", 1}};
    for (int i = 0; i < 4; i++) {
        Expr *argument = &(Expr){CONSTANT, .value = integer(jobs[i].argument)};
        Value value = call(&in, jobs[i].name, &argument, 1, NULL);
        printf("%s: ", jobs[i].name);
        if (value.kind == INT) printf("%ld\n", value.n);
        else if (value.kind == FLOAT) printf("%.9f\n", value.x);
        else puts(value.kind == ERROR ? value.why : value.b ? "true" : "false");
    }
    printf("%ld calls\n", in.calls);
}
