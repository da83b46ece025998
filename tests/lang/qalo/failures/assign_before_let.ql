// modes: jit jit-O0
let set = fn() { size = puts("evaluated"); }; // runtime-error: 18 E0709 `size` is used before it has a value
set();
let size = 2;
// expect: evaluated
