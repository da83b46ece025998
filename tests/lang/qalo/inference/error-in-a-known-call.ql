let noisy = fn(x) { println(x); x };
let with_two = fn(f) {
  f(noisy(1), noisy(2)) // runtime-error: - E0707 argument
};
println(with_two(fn(a, b) { a + b }));
// expect: 1
// expect: 2
// expect: 3
with_two(fn(a) { a });
// expect: 1
// expect: 2
