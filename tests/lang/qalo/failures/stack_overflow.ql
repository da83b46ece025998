// env: QZ_STACK=8M
let forever = fn(n) { [forever(n + 1)] }; // runtime-error: - E0715 stack overflow
puts("before"); // expect: before
forever(0);
