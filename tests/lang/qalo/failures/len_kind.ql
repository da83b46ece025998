// modes: jit jit-O0
len({"k": 1}); // runtime-error: 1 E0704 `len` cannot take a map
