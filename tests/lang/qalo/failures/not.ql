// modes: jit jit-O0
!"text"; // runtime-error: 1 E0704 `!` cannot take a string
