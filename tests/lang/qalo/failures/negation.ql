// modes: jit jit-O0
-[1]; // runtime-error: 1 E0704 `-` cannot take an array
