// Nothing but the loop refers to what it walks, and LLVM would rather keep an address past its end.
let churn = fn(k, junk) { if k == 0 { junk } else { churn(k - 1, [k, k, k, k, k, k]) } };
let one = len(append(churn(999, []), 0)) - 6;

let walk = fn(xs, i, total) {
  if i == len(xs) { total } else { walk(xs, i + 1, total + xs[len(xs) - 1 - i] * len(append(churn(50000, []), 0))) }
};

let rounds = fn(n, total) {
  if n == 0 { total } else { rounds(n - 1, total + walk([one, one, one, one, one, one], 0, 0)) }
};
println(rounds(3 * one, 0)); // expect: 126
