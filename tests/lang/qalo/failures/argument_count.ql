// modes: jit jit-O0
let pair = fn(a, b) { [a, b] };
let last = fn() { pair(1, 2, puts("evaluated")) }; // runtime-error: 19 E0707 takes 2 arguments, but was given 3
last();
// expect: evaluated
