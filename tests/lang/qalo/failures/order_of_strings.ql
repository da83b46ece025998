// modes: jit jit-O0
"a" <= "b"; // runtime-error: 5 E0704 `<=` cannot take a string and a string
