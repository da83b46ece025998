let stack = fn() {
  let items = [];
  {"push": fn(x) { items = append(items, x); }, "all": fn() { items }}
};
let one = stack();
let two = stack();
one["push"](1); two["push"]("x"); one["push"](2);
puts(one["all"](), two["all"]()); // expect: [1, 2]["x"]

let curry = fn(a) { fn(b) { fn(c) { a = a + 1; [a, b, c] } } };
let half = curry(0);
puts(half("p")("q"), half("r")("s"), curry(0)(1)(2)); // expect: [1, "p", "q"][2, "r", "s"][1, 1, 2]

// Each round of a tail-recursive loop has its own variables.
let gather = fn(n, getters) {
  let square = n * n;
  if n == 3 { getters } else { gather(n + 1, append(getters, fn() { n = n + 10; [n, square] })) }
};
let getters = gather(0, []);
puts(getters[2](), getters[1](), getters[2]()); // expect: [12, 4][11, 1][22, 4]

// An operand keeps the value that it had when it was read.
let n = 1;
let bump = fn() { n = n * 10; n };
puts([n + bump(), n, bump(), n]); // expect: [11, 10, 100, 100]
let items = [0];
puts(append(items, fn() { items = []; 1 }(), len(items))); // expect: [0, 1, 0]
let f = fn(x) { "old" };
puts(f(fn() { f = fn(x) { "new" }; }()), f(0)); // expect: oldnew

// A function finds itself through its variable, whatever that holds now.
let down = fn(k) { if k == 0 { "first" } else { down(k - 1) } };
let saved = down;
down = fn(k) { "second" };
puts(saved(0), saved(1)); // expect: firstsecond

// One function, and one variable, with values of several kinds.
let twice = fn(g, x) { g(g(x)) };
let double = fn(x) { x + x };
puts(twice(double, 3), twice(double, "ab"), twice(rest, [1, 2, 3]), twice(fn(x) { !x }, true));
// expect: 12abababab[3]true

let fix = fn(step) { fn(x) { x(x) }(fn(x) { step(fn(v) { x(x)(v) }) }) };
puts(fix(fn(again) { fn(k) { if k == 0 { 1 } else { k * again(k - 1) } } })(12)); // expect: 479001600
