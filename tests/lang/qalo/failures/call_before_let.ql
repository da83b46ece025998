// modes: jit jit-O0
let first = fn() { second() }; // runtime-error: 20 E0709 `second` is used before it has a value
first();
let second = fn() { 1 };
