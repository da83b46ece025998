// One function, variable, item or key with values of several kinds.
let twice = fn(x) { x + x };
puts(twice(21), " ", twice("ab")); // expect: 42 abab
let same = fn(x) { x };
println([same(1), same("a"), same([2]), same({"k": 3}), same(same), same(len), same(true), same(if false { 1 })]);
// expect: [1, "a", [2], {"k": 3}, fn(x), fn(...), true, ()]

// A global changes its kind after a function that reads it has run.
let setting = 1;
let read = fn() { twice(setting) };
puts(read()); // expect: 2
let change = fn() { setting = "s"; };
change();
puts(read()); // expect: ss

// So do a parameter, a local and a shared variable.
let relabel = fn(x, big) { if big { x = "big"; } x };
puts(relabel(1, false), relabel(2, true)); // expect: 1big
let box = fn(first) { {"get": fn() { first }, "set": fn(value) { first = value; }} };
let a = box(1);
let b = box("b");
a["set"]([true]);
puts(a["get"](), b["get"]()); // expect: [true]b

// The kind changes on the way round a loop.
let drift = fn(n, value) { if n == 0 { value } else { drift(n - 1, if n == 3 { "x" } else { value + value }) } };
puts(drift(2, 1), drift(5, 1)); // expect: 4xxxx

// Items: an array of ints takes a string later, and the first stays as it was.
let ints = append([1, 2], 3);
let mixed = append(ints, "four");
let last = fn(xs) { xs[len(xs) - 1] };
puts(twice(last(ints)), twice(last(mixed))); // expect: 6fourfour
let nest = fn(n, inner) { if n == 0 { inner } else { nest(n - 1, [inner]) } };
puts(nest(6, [7]), nest(6, [7])[0][0][0][0][0][0][0] + 1); // expect: [[[[[[[7]]]]]]]8
let rows = [append([1], 2), rest([0, 3, 4])];
let row = fn(i) { if i < 2 { rows[i] } else { append(rows[0], 5) } };
puts(row(0), row(1), row(2), append([], row(1))); // expect: [1, 2][3, 4][1, 2, 5][[3, 4]]

// Keys: maps made in different places disagree about one.
let point = {"value": 3, "x": 1};
let word = fn() { {"x": 2, "value": "w"} };
puts(twice(point["value"]), twice(word()["value"]), word()["x"] + point["" + "x"]); // expect: 6ww3

// Short arrays that are only taken apart, and the same ones needed whole.
let divide = fn(n, by) { [n / by, n % by] };
let parts = divide(17, 5);
puts(parts[0], parts[1], len(parts), divide(9, 2), divide(9, 2)[parts[0] - 2]); // expect: 322[4, 1]1
let either = fn(n) { if n == 0 { [1, "a"] } else if n == 1 { ["b", twice] } else { [n] } };
puts(either(0)[1], either(1)[1](4), either(2), len(either(1))); // expect: a8[2]2
let swap = fn(n, pair) { if n == 0 { [pair[0], pair[1]] } else { swap(n - 1, [pair[1], pair[0]]) } };
puts(swap(3, [1, "z"])); // expect: ["z", 1]
let noisy = fn(n) { print(n); n };
puts([noisy(1), noisy(2), noisy(3)][1], len([noisy(4), noisy(5)])); // expect: 1234522

// Short arrays as arguments: a later call puts another function in the same place, and a deeper one needs them whole.
let use = fn(pair) { pair[0](pair[1]) };
puts(use([twice, 4]), use([fn(s) { s + "!" }, "x"]), use([len, [1, 2, 3]])); // expect: 8x!3
let keep = fn(n, pair, out) { if n == 0 { append(out, pair) } else { keep(n - 1, [pair[1], pair[0] + 1], out) } };
puts(keep(3, [0, 10], [])); // expect: [[11, 2]]

// Rows whose places differ in kind, among empty ones and longer ones.
let people = [["Ada", 36, twice], [], ["Max", 7, same]];
let describe = fn(row) { if len(row) == 0 { "-" } else { row[2](row[0]) } };
puts(describe(people[0]), describe(people[1]), describe(append(people[2], 0)), rest(people[2])[0] + 1); // expect: AdaAda-Max8
