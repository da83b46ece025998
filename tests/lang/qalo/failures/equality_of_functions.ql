// modes: jit jit-O0
len == len; // runtime-error: 5 E0704 `==` cannot take a function and a function
