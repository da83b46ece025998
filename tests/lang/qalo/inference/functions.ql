// Functions that are known, that stop being known, and that are wrapped without end.
let compose = fn(f, g) { fn(x) { g(f(x)) } };
let adder = fn(n) { fn(x) { x + n } };
let up = adder(1);
puts(compose(compose(compose(compose(compose(compose(up, up), up), up), up), up), adder(10))(0)); // expect: 16
puts(compose(adder("a"), adder("b"))("_")); // expect: _ab

let repeat = fn(f, n) { if n == 0 { f } else { repeat(compose(f, up), n - 1) } };
puts(repeat(up, 100)(0)); // expect: 101
let sum_to = fn(n, then) { if n == 0 { then(0) } else { sum_to(n - 1, fn(total) { then(total + n) }) } };
puts(sum_to(100, fn(total) { total })); // expect: 5050
let ping = fn(n, then) { if n == 0 { then("") } else { pong(n - 1, fn(s) { then(s + "i") }) } };
let pong = fn(n, then) { ping(n, fn(s) { then(s + "o") }) };
puts(ping(7, len)); // expect: 14

// One function is called directly and through an array, a map and a branch.
let double = fn(x) { x + x };
let table = [double, up, len];
let pick = fn(i) { table[i] };
puts(double(2), pick(0)("d"), pick(1)(2), pick(2)("four"), {"f": double}["f"](4)); // expect: 4dd348
let choose = fn(first) { if first { up } else { adder("!") } };
puts(choose(true)(1), choose(false)("a")); // expect: 2a!

// One that is only ever printed still knows its parameters.
println([fn(a, b, c, d, e) { a }]); // expect: [fn(a, b, c, d, e)]

// Built-ins as arguments.
let with_one = fn(f, x) { f(x) };
let with_two = fn(f, x, y) { f(x, y) };
puts(with_one(len, [1]), with_one(len, "ab"), with_one(rest, [1, 2]), with_two(append, [1], "b")); // expect: 12[2][1, "b"]

// Local functions that call each other share cells, which differ from one use of their maker to the next.
let alternate = fn(n, f, g, start) {
  let first = fn(left, value) { if left == 0 { value } else { second(left - 1, f(value)) } };
  let second = fn(left, value) { if left == 0 { value } else { first(left - 1, g(value)) } };
  first(n, start)
};
puts(alternate(4, up, double, 0), alternate(3, adder("a"), double, "")); // expect: 6aaa

// The fixed-point combinator applies a function to itself.
let fix = fn(f) { fn(x) { x(x) }(fn(x) { f(fn(v) { x(x)(v) }) }) };
puts(fix(fn(self) { fn(n) { if n == 0 { 1 } else { n * self(n - 1) } } })(10)); // expect: 3628800

// The kinds of these arguments come in more orders than a function may have copies.
let shuffle = fn(n, a, b, c, d, e, f) {
  if n == 0 { return [a, b, c, d, e, f]; }
  if n % 2 == 0 { shuffle(n - 1, b, c, d, e, f, a) } else { shuffle(n - 1, b, a, c, d, e, f) }
};
println(shuffle(4, 1, "s", true, [2], {}, up)); // expect: [[2], "s", {}, fn(x), 1, true]
