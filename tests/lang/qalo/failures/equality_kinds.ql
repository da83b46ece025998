// modes: jit jit-O0
0 != false; // runtime-error: 3 E0704 `!=` cannot take an int and a bool
