// modes: jit jit-O0
"text"[0]; // runtime-error: 7 E0704 a string cannot be indexed
