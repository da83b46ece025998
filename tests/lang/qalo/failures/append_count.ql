// modes: jit jit-O0
append([]); // runtime-error: 1 E0707 `append` takes at least 2 arguments, but was given 1
