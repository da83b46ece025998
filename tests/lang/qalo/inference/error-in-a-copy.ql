// Every operand runs before the check, even where the kinds are known to be wrong.
let noisy = fn(x) { println(x); x };
let add = fn(a, b) {
  noisy(a) + noisy(b) // runtime-error: 12 E0704 `+` cannot take an int and a string
};
add(1, 2);
// expect: 1
// expect: 2
add(3, "x");
// expect: 3
// expect: "x"
println("not reached");
