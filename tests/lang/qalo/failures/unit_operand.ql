// modes: jit jit-O0
print() * puts("evaluated"); // runtime-error: 9 E0704 `*` cannot take `()` and `()`
// expect: evaluated
