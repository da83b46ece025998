// The two instances of `box` have cells that look alike to a debugger. Each must keep a description of its own.
// options: -g
// modes: jit aot
// env: MALLOC_PERTURB_=77
// env: GLIBC_TUNABLES=glibc.malloc.tcache_count=0
let box = fn(first) { {"get": fn() { first }, "set": fn(value) { first = value; }} };
let a = box(0);
let b = box("b");
a["set"]([true]);
puts(a["get"](), b["get"]()); // expect: [true]b
