let find = fn(items, wanted) {
  if len(items) == 0 { return; }
  { { if items[0] == wanted { return "found" } } }
  find(rest(items), wanted)
};
puts(find([1, 2], 2), find([1, 2], 3)); // expect: found()

// It leaves the function from the middle of any expression.
let cut = fn(n) {
  let all = [print(7), 1 + if n == 1 { return "operand"; } else { 0 }, print(8)];
  puts(if n == 2 { return "argument"; });
  if if n == 3 { return "condition"; } else { false } { 0 }
  {"k": true && if true { return "value"; }}
};
puts(cut(1)); // expect: 7operand
puts(cut(2)); // expect: 78argument
puts(cut(3));
// expect: 78()
// expect: condition
puts(cut(4));
// expect: 78()
// expect: value
puts(fn() { return 1; puts("unreachable"); let x = 2; x }()); // expect: 1

// Outside a function it ends the outermost block, but not from a function inside that block.
{
  puts(fn() { return "inner"; }()); // expect: inner
  if true { { return; } }
  puts("unreachable");
}
puts(if false { return 1; } else { let x = if true { return 2; }; 3 }); // expect: 2
puts(if if true { return true; } { "own block" }); // expect: own block
puts(if false { return 1; } else if true { 5 }); // expect: 5
