let kind = fn(n) { if n < 0 { "below" } else if n == 0 { "at" } else if n < 10 { "near" } };
puts([kind(-1), kind(0), kind(1), kind(10)]); // expect: ["below", "at", "near", ()]

let n = 0;
puts([if true { 1; 2; }, if true { let a = 1 }, if true { n = 9 }, if true {}, n]); // expect: [2, (), (), (), 9]
puts(fn() { 1; { 2; { 3 } }; }()); // expect: 3
puts(if if n == 9 { false } else { true } { "yes" } else { "no" }); // expect: no
puts(1 + if n > 0 { 10 } else { 20 } * 2); // expect: 21

// A line end does not end an expression, not even after an `if`.
let picked = if true { [4, 5] } else { [] }
[1];
let called = if true { kind } else { 0 }
(0);
puts(picked, called, fn() { if true { 5 } else { 6 }
  -2 }()); // expect: 5at3

// A plain block is no expression, so the next line starts afresh.
puts(fn() { { 5 }
  -2 }()); // expect: -2

puts(1) puts(2) { puts(3) }
// expect: 1
// expect: 2
// expect: 3
let last = 0
