// modes: jit jit-O0
({"0": 1})[0]; // runtime-error: 11 E0704 a map cannot be indexed by an int
