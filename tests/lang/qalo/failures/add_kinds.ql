// modes: jit jit-O0
let add = fn(a, b) { a + b }; // runtime-error: 24 E0704 `+` cannot take a string and an int
puts(add(1, 2), add("a", "b"));
add("a", 2);
// expect: 3ab
