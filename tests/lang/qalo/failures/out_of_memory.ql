// env: QZ_MAX_HEAP=4M
// skip: stress
// runtime-error: - E0716 out of memory
let hoard = fn(all, n) { hoard({"rest": all, "get": fn() { n }}, n + 1) };
puts("so far"); // expect: so far
hoard([], 0);
