// Strings may span lines, so the next quote closes the one that lacks its own. The error is at the slip all the same.
puts("two
lines");
// error: +1:12 E0012 never closed
let name = "Ana;
puts("Hello, ", name);
puts(unknown); // error: 6 E0030 `unknown`
puts("bye");
