// modes: jit jit-O0
let call = fn(f) { f(5) }; // runtime-error: 20 E0704 `len` cannot take an int
call(len);
