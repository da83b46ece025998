let = 3;           // error: 5 E0020 expected a name
puts(count + count);
puts(other);       // error: 6 E0030 `other`
putscount, 1);     // error: 10 E0020 expected an expression
let f = fn() { puts(1}); // error: 20 E0022 never closed
