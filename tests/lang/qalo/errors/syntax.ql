let a = 1 // error: 10 E0021 missing `;`
let if = 2; // error: 5 E0023 `if` is a reserved word
let b = ; // error: 9 E0020 expected an expression, found `;`
let c; // error: 6 E0020 expected `=`, found `;`
// help: `let c = 0;`
let d = [1 2]; // error: 12 E0020 expected `,` or `]`, found a number
let e = {key: 1}; // error: 10 E0401 must be a string literal
// help: put it in quotes: `"key"`
let f = { a + 1 }; // error: 11 E0401 must be a string literal
// help: `{` opens a map and not a block
let g = (); // error: 9 E0402 `()` cannot be written
let h = 2.5; // error: 9 E0403 only whole numbers
let i = 2147483648; // error: 9 E0015 does not fit in 32 bits
let j = -2147483649; // error: 10 E0015 does not fit in 32 bits
let k = 1 - 2147483648; // error: 13 E0015 does not fit in 32 bits
let l = -2147483648[0]; // error: 10 E0015 does not fit in 32 bits
let m = fn(1) { 2 }; // error: 12 E0020 expected a name, found a number
if a == 1 puts(a); // error: 11 E0020 expected `{`, found `puts`
{ a };; // error: 7 E0020 expected an expression, found `;`
let n = 3 $ 4; // error: 11 E0010 unexpected character `$`
// The names above all count as declared, so this line is fine.
puts(a, b, c, d, e, f, g, h, i, j, k, l, m, n);
puts(
  a b, // error: 5 E0020 expected `,` or `)`, found `b`
  c
);
