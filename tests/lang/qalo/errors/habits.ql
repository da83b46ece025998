let n = 0;
var a = 1; // error: 1 E0600 this language has no `var`
// help: write `let`
let mut b = 1; // error: 5 E0600 no `mut`
// help: every variable can be assigned to
let c: int = 1; // error: 6 E0020 expected `=`, found `:`
// help: a value and no type
n += 1; // error: 3 E0600 no `+=`
// help: x = x + y
n++; // error: 2 E0600 no `++`
// help: x = x + 1
while n < 3 { // error: 1 E0600 no `while`
  // help: a function that calls itself
  n = n + 1;
}
for (i = 0; i < 3; i++) { puts(i); } // error: 1 E0600 no `for`
fn triple(x) { x * 3 } // error: 4 E0602 a function has no name of its own
// help: `let triple = fn(a, b) { ... };`
let arrow = (x) => x; // error: 17 E0600 no `=>`
// help: `fn(a, b) { a + b }`
if n = 1 { puts(n); } // error: 6 E0601 `=` can only follow a name
// help: to compare, write `==`
if n > 0 and n < 5 { puts(n); } // error: 10 E0600 no `and`
// help: write `&&`
let items = [1];
items[0] = 2; // error: 10 E0601 `=` can only follow a name
// help: arrays and maps never change
items.length; // error: 6 E0010 unexpected character `.`
// help: no fields or methods
puts(null); // error: 6 E0030 `null` is not declared
// help: such as `false` or `[]`
puts(True); // error: 6 E0030 `True` is not declared
// help: write `true`
puts('a'); // error: 6 E0010 unexpected character `'`
// help: straight double quotes
# a remark // error: 1 E0010 unexpected character `#`
// help: a comment starts with `//`
let end = triple(a + b + c);
if n == 0 { 1 }; else { 2 } // error: 18 E0020 expected an expression, found `else`
// help: with no `;` between
let make = fn() { "k": 1 }; // error: 22 E0020 expected an expression, found `:`
// help: a map in it needs its own
puts("a \"b\" c"); // error: 11 E0020 found `b`
// help: strings have no escapes
