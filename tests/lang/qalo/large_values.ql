// skip: stress
let wrap = fn(value, n) { if n == 0 { value } else { wrap(if n % 2 == 0 { [value] } else { {"in": value} }, n - 1) } };
let dig = fn(value, n) { if n == 0 { value } else { dig(value["in"][0], n - 2) } };
puts(dig(wrap("core", 1000000), 1000000)); // expect: core

// These would not end if `append`, `rest` or `+` copied.
let fill = fn(items) { if len(items) == 1000000 { items } else { fill(append(items, len(items) % 7)) } };
let transform = fn(items, f, done) {
  if len(items) == 0 { done } else { transform(rest(items), f, append(done, f(items[0]))) }
};
let fold = fn(items, total, f) { if len(items) == 0 { total } else { fold(rest(items), f(total, items[0]), f) } };
let digits = fill([]);
puts(fold(transform(digits, fn(d) { d * 2 }, []), 0, fn(a, b) { a + b })); // expect: 5999994
puts(len(fold(digits, "", fn(text, d) { text + "ñ" }))); // expect: 1000000

let height = fn(n) { if n == 0 { 0 } else { height(n - 1) + 1 } };
puts(height(1000000)); // expect: 1000000
