// modes: jit jit-O0
len([], puts("evaluated")); // runtime-error: 1 E0707 takes 1 argument, but was given 2
// expect: evaluated
