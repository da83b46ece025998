// modes: jit jit-O0
puts("n = ", 3); // expect: n = 3
puts("n = " + 3); // runtime-error: 13 E0704 `+` cannot take a string and an int
// help: pass them one by one: `puts("n = ", n)`
