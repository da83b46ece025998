// modes: jit jit-O0
puts("before");
puts(7 / (1 - 1)); // runtime-error: 8 E0701 division by zero
// expect: before
