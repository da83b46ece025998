// modes: jit jit-O0
1 || puts("skipped"); // runtime-error: 3 E0704 `||` cannot take an int
