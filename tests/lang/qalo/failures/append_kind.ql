// modes: jit jit-O0
append("text", 1, puts("evaluated")); // runtime-error: 1 E0704 `append` cannot take a string
// expect: evaluated
