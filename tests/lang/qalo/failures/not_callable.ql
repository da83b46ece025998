// modes: jit jit-O0
[1][0](puts("evaluated")); // runtime-error: 7 E0706 an int cannot be called
// expect: evaluated
