// env: QZ_STACK=1M
// skip: stress
// A frame for each of these calls would not fit in the stack.
let rounds = 300000;

let by_return = fn(n) { if n > 0 { return by_return(n - 1); } "return" };
let by_blocks = fn(n) { if n == 0 { "blocks" } else if n > 0 { let m = n - 1; { { by_blocks(m); } } } };
let from_operand = fn(n) { "op" + if n > 0 { return from_operand(n - 1); } else { "erand" } };
puts([by_return(rounds), by_blocks(rounds), from_operand(rounds)]); // expect: ["return", "blocks", "operand"]

let states = {"tick": fn(n) { if n == 0 { "map" } else { states["tock"](n - 1) } }, "tock": fn(n) { states["tick"](n) }};
puts(states["tick"](rounds)); // expect: map

// Continuations: the way back is a chain of tail calls too.
let count = fn(n, next) { if n == 0 { next(0) } else { count(n - 1, fn(total) { next(total + 2) }) } };
puts(count(rounds, fn(total) { total })); // expect: 600000

// The chain may end in a built-in, and its links may give different kinds.
let relay = fn(n, f) { if n == 0 { f("four") } else { relay(n - 1, f) } };
puts(relay(rounds, len)); // expect: 4
let as_int = fn(n) { if n == 0 { 0 } else { as_text(n - 1) } };
let as_text = fn(n) { if n == 0 { "zero" } else { as_int(n - 1) } };
puts(as_int(rounds), as_int(rounds + 1)); // expect: 0zero

// The new arguments are all worked out from the old ones.
let rotate = fn(n, a, b, c) { if n == 0 { [a, b, c] } else { rotate(n - 1, b, c, a) } };
puts(rotate(rounds + 1, 1, "2", [3])); // expect: ["2", [3], 1]
