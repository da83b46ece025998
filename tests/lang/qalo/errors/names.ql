let total = 1;
puts(totl); // error: 6 E0030 `totl` is not declared
// help: did you mean `total`?
prinln(1); // error: 1 E0030 `prinln` is not declared
// help: did you mean `println`?
puts(later); // error: 6 E0030 `later` is used before its declaration
// note: +1:5 `later` is declared here
let later = 2;
let selfish = selfish + 1; // error: 15 E0030 used before its declaration
{ let inside = 3; }
puts(inside); // error: 6 E0030 `inside` is not declared
// note: -2:7 its scope has ended
let never_called = fn(a, b, a) { c }; // error: 29 E0032 already a parameter named `a`
// note: -1:23 the first `a` is here
// error: -2:34 E0030 `c` is not declared
return 1; // error: 1 E0400 `return` is outside any function or block
// help: put its statements in a block
