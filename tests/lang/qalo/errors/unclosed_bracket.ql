let sum = (1 + 2; // error: 11 E0022 this `(` is never closed
let f = fn() { // error: 14 E0022 this `{` is never closed
  sum
