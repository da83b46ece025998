// modes: jit jit-O0
let number = fn() { 1 };
let both = fn() { true && number() }; // runtime-error: 24 E0704 `&&` cannot take an int
both();
