// modes: jit jit-O0
rest([1, 2, 3])[-1]; // runtime-error: 16 E0702 index -1 is out of range for length 2
