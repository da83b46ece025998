// modes: jit jit-O0
let items = append([1], 2);
append(items, 3);
items[2]; // runtime-error: 6 E0702 index 2 is out of range for length 2
