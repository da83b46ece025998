// modes: jit-O0 aot-O0
let descend = fn(n) { if n == 0 { 1 / n } else { descend(n - 1) + 1 } }; // runtime-error: 37 E0701 division by zero
let start = fn() { [fn() { descend(500) + 1 }()] };
start();
// stderr: in descend (backtrace.ql:2)
// stderr: called from descend (backtrace.ql:2), 500 times over
// stderr: called from a function with no name (backtrace.ql:3)
// stderr: called from start (backtrace.ql:3)
// stderr: called from the top level (backtrace.ql:4)
