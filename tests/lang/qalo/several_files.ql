// modes: jit jit-O0
// args: lib/fresh.ql lib/failing.ql lib/fresh.ql
// runtime-error: lib/failing.ql:1:3 E0701 division by zero
let say = puts;
puts = fn(text) { say("changed") };
puts("first");
// expect: changed
// expect: fresh
