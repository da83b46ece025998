let call = fn(f, x) { f(x) };
puts(call(len, "día"), call(len, [0]), call(rest, [1, 2]), fn(f) { f([], 1, 2) }(append)); // expect: 31[2][1, 2]
call(print, "a"); call(println, "b"); // expect: "a""b"
call(puts, "c"); // expect: c

// A call means the built-in, whatever the variable holds.
puts(fn(len, print) { [len("four"), len, print] }(7, 8)); // expect: [4, 7, 8]

// The names are variables of a scope around the program.
let get_rest = fn() { rest };
fn() { rest = "changed"; }();
puts(get_rest(), rest([1, 2])); // expect: changed[2]

// Only `puts` gives way in a call.
let original = puts;
{
  let puts = fn(x) { original("<", x, ">") };
  puts(1); // expect: <1>
}
puts(2); // expect: 2
puts = fn(x) { original("[", x, "]") };
puts(3); // expect: [3]
