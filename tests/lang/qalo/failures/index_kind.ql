// modes: jit jit-O0
[1]["0"]; // runtime-error: 4 E0704 an array cannot be indexed by a string
