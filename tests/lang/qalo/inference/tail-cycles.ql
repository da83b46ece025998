// Cycles of tail calls through copies for different kinds, through unknown functions, and with results in pieces.
// env: QZ_STACK=1M
// skip: stress
let flip = fn(n, a, b) { if n == 0 { [a, b] } else { flip(n - 1, b, a) } };
println(flip(300001, 1, "a")); // expect: ["a", 1]

let wide = fn(n, a, b, c, d) { if n == 0 { [a, b, c, d] } else { narrow(n - 1, [d, a, b, c]) } };
let narrow = fn(n, all) { wide(n, all[0], all[1], all[2], all[3]) };
println(wide(300001, "a", "b", "c", "d")); // expect: ["d", "a", "b", "c"]

let states = [fn(n, next) { if n == 0 { "even" } else { step(n, next, 1) } }, fn(n, next) { step(n, next, 0) }];
let step = fn(n, next, i) { if n == 0 { i } else { next[i](n - 1, next) } };
println(step(300001, states, 0), step(300000, states, 0));
// expect: "even"
// expect: 0

let count = fn(n, then) { if n == 0 { then(0) } else { count(n - 1, fn(total) { then(total + 1) }) } };
println(count(300000, fn(total) { total })); // expect: 300000
