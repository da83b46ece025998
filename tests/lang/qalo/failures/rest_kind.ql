// modes: jit jit-O0
rest("text"); // runtime-error: 1 E0704 `rest` cannot take a string
