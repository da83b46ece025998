// modes: jit jit-O0
rest(rest([1])); // runtime-error: 1 E0702 `rest` cannot take an empty array
