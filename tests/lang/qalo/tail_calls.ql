// env: QZ_STACK=1M
// skip: stress
// Tail calls between functions of 0 to 12 parameters, in an order that mixes few with many. Each argument counts
// towards the sum with a weight of its own, so one that is lost or misplaced shows.
let left = 0;
let sum = 0;
let note = fn(n) { sum = sum * 3 + n; };

// Each callee is known.
let f0 = fn() {
  if left == 0 { return sum; }
  left = left - 1;
  f12(left + 0, left + 1, left + 2, left + 3, left + 4, left + 5, left + 6, left + 7, left + 8, left + 9, left + 10, left + 11)
};
let f12 = fn(a, b, c, d, e, f, g, h, i, j, k, l) {
  note(a + b * 2 + c * 3 + d * 4 + e * 5 + f * 6 + g * 7 + h * 8 + i * 9 + j * 10 + k * 11 + l * 12);
  f1(a + 0)
};
let f1 = fn(a) { note(a); f11(a + 0, a + 1, a + 2, a + 3, a + 4, a + 5, a + 6, a + 7, a + 8, a + 9, a + 10) };
let f11 = fn(a, b, c, d, e, f, g, h, i, j, k) {
  note(a + b * 2 + c * 3 + d * 4 + e * 5 + f * 6 + g * 7 + h * 8 + i * 9 + j * 10 + k * 11);
  f2(a + 0, b + 1)
};
let f2 = fn(a, b) { note(a + b * 2); f9(a + 0, b + 1, a + 2, b + 3, a + 4, b + 5, a + 6, b + 7, a + 8) };
let f9 = fn(a, b, c, d, e, f, g, h, i) {
  note(a + b * 2 + c * 3 + d * 4 + e * 5 + f * 6 + g * 7 + h * 8 + i * 9);
  f3(a + 0, b + 1, c + 2)
};
let f3 = fn(a, b, c) {
  note(a + b * 2 + c * 3);
  f10(a + 0, b + 1, c + 2, a + 3, b + 4, c + 5, a + 6, b + 7, c + 8, a + 9)
};
let f10 = fn(a, b, c, d, e, f, g, h, i, j) {
  note(a + b * 2 + c * 3 + d * 4 + e * 5 + f * 6 + g * 7 + h * 8 + i * 9 + j * 10);
  f4(a + 0, b + 1, c + 2, d + 3)
};
let f4 = fn(a, b, c, d) { note(a + b * 2 + c * 3 + d * 4); f8(a + 0, b + 1, c + 2, d + 3, a + 4, b + 5, c + 6, d + 7) };
let f8 = fn(a, b, c, d, e, f, g, h) {
  note(a + b * 2 + c * 3 + d * 4 + e * 5 + f * 6 + g * 7 + h * 8);
  f5(a + 0, b + 1, c + 2, d + 3, e + 4)
};
let f5 = fn(a, b, c, d, e) {
  note(a + b * 2 + c * 3 + d * 4 + e * 5);
  f7(a + 0, b + 1, c + 2, d + 3, e + 4, a + 5, b + 6)
};
let f7 = fn(a, b, c, d, e, f, g) {
  note(a + b * 2 + c * 3 + d * 4 + e * 5 + f * 6 + g * 7);
  f6(a + 0, b + 1, c + 2, d + 3, e + 4, f + 5)
};
let f6 = fn(a, b, c, d, e, f) { note(a + b * 2 + c * 3 + d * 4 + e * 5 + f * 6); f0() };
left = 50000;
puts(f0()); // expect: 1975376320

// Each callee comes out of an array.
let g0 = fn() {
  if left == 0 { return sum; }
  left = left - 1;
  table[12](left + 0, left + 1, left + 2, left + 3, left + 4, left + 5, left + 6, left + 7, left + 8, left + 9, left + 10, left + 11)
};
let g12 = fn(a, b, c, d, e, f, g, h, i, j, k, l) {
  note(a + b * 2 + c * 3 + d * 4 + e * 5 + f * 6 + g * 7 + h * 8 + i * 9 + j * 10 + k * 11 + l * 12);
  table[1](a + 0)
};
let g1 = fn(a) { note(a); table[11](a + 0, a + 1, a + 2, a + 3, a + 4, a + 5, a + 6, a + 7, a + 8, a + 9, a + 10) };
let g11 = fn(a, b, c, d, e, f, g, h, i, j, k) {
  note(a + b * 2 + c * 3 + d * 4 + e * 5 + f * 6 + g * 7 + h * 8 + i * 9 + j * 10 + k * 11);
  table[2](a + 0, b + 1)
};
let g2 = fn(a, b) { note(a + b * 2); table[9](a + 0, b + 1, a + 2, b + 3, a + 4, b + 5, a + 6, b + 7, a + 8) };
let g9 = fn(a, b, c, d, e, f, g, h, i) {
  note(a + b * 2 + c * 3 + d * 4 + e * 5 + f * 6 + g * 7 + h * 8 + i * 9);
  table[3](a + 0, b + 1, c + 2)
};
let g3 = fn(a, b, c) {
  note(a + b * 2 + c * 3);
  table[10](a + 0, b + 1, c + 2, a + 3, b + 4, c + 5, a + 6, b + 7, c + 8, a + 9)
};
let g10 = fn(a, b, c, d, e, f, g, h, i, j) {
  note(a + b * 2 + c * 3 + d * 4 + e * 5 + f * 6 + g * 7 + h * 8 + i * 9 + j * 10);
  table[4](a + 0, b + 1, c + 2, d + 3)
};
let g4 = fn(a, b, c, d) {
  note(a + b * 2 + c * 3 + d * 4);
  table[8](a + 0, b + 1, c + 2, d + 3, a + 4, b + 5, c + 6, d + 7)
};
let g8 = fn(a, b, c, d, e, f, g, h) {
  note(a + b * 2 + c * 3 + d * 4 + e * 5 + f * 6 + g * 7 + h * 8);
  table[5](a + 0, b + 1, c + 2, d + 3, e + 4)
};
let g5 = fn(a, b, c, d, e) {
  note(a + b * 2 + c * 3 + d * 4 + e * 5);
  table[7](a + 0, b + 1, c + 2, d + 3, e + 4, a + 5, b + 6)
};
let g7 = fn(a, b, c, d, e, f, g) {
  note(a + b * 2 + c * 3 + d * 4 + e * 5 + f * 6 + g * 7);
  table[6](a + 0, b + 1, c + 2, d + 3, e + 4, f + 5)
};
let g6 = fn(a, b, c, d, e, f) { note(a + b * 2 + c * 3 + d * 4 + e * 5 + f * 6); table[0]() };
let table = [g0, g1, g2, g3, g4, g5, g6, g7, g8, g9, g10, g11, g12];
left = 50000;
sum = 0;
puts(g0()); // expect: 1975376320

// Strings and arrays among many arguments.
let wide = fn(n, a, b, c, d, e, f, g, h) {
  if n == 0 { [a, b, c, d, e, f, g, h] } else { narrow(n, [h, a, b, c, d, e, f, g]) }
};
let narrow = fn(n, x) { wide(n - 1, x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7]) };
puts(wide(200001, "a", [2], "c", 4, "e", [6], true, "h")); // expect: ["h", "a", [2], "c", 4, "e", [6], true]
