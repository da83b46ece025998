let v = "top";
let read_top = fn() { v };
{
  let early = v;
  let read_inner = fn() { v };
  let v = v + "-inner";
  puts([early, v, read_inner(), read_top()]); // expect: ["top", "top-inner", "top-inner", "top"]
  let v = 2;
  puts(read_inner()); // expect: 2
}
let v = "again";
puts(read_top()); // expect: again

// A second `let` overwrites the variable for closures made before it and after it.
let relet = fn() {
  let x = 1;
  let x = [x];
  let get = fn() { x };
  let x = append(x, 2);
  get()
};
puts(relet()); // expect: [1, 2]

// A parameter lies outside the body's block.
puts(fn(p) { let before = p; let p = p * 2; [before, p] }(4)); // expect: [4, 8]
puts(fn(p) { let get = fn() { p }; p = 5; let p = 6; get() }(4)); // expect: 6

// An assignment changes what a read would find, up to the `let`.
let level = 0;
{
  level = 1;
  let level = 2;
  level = 3;
}
puts(level); // expect: 1

// With nothing to find, it is a `let`, which earlier functions see.
let read_made = fn() { made };
let change_made = fn() { made = made + 1; own = 1; own };
made = 10;
puts(change_made(), " ", read_made()); // expect: 1 11
{ own = "a block's"; puts(own); } // expect: a block's

// Each run of a function has its own such variable.
let nest = fn(n) { mine = n; if n > 0 { nest(n - 1); } mine };
puts(nest(3)); // expect: 3

// Local functions see each other, with other statements between them too.
let parity = fn(n) {
  let even = fn(k) { if k == 0 { yes } else { odd(k - 1) } };
  let yes = "even";
  let odd = fn(k) { if k == 0 { "odd" } else { even(k - 1) } };
  even(n)
};
puts(parity(6), parity(7)); // expect: evenodd

// Neither C's names nor another language's keywords are taken.
let main = 1; let printf = 2; let while = 3; let null = fn(for) { for };
while null(0)
puts(main + printf + null(while)); // expect: 6
