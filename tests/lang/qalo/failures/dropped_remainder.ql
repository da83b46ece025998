// modes: jit jit-O0
let f = fn(n) { 7 % n; "dropped" }; // runtime-error: 19 E0701 division by zero
puts(f(1));
puts(f(0));
// expect: dropped
