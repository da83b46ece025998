// Dynamic programming, a row at a time: the edit distance of two sequences, and a knapsack.
let size = 30;

let min = fn(a, b) { if a < b { a } else { b } };
let max = fn(a, b) { if a > b { a } else { b } };

let tabulate = fn(n, f) {
  let fill = fn(out) { if len(out) == n { out } else { fill(append(out, f(len(out)))) } };
  fill([])
};

let next_row = fn(above, x, ys, row) {
  let j = len(row) - 1;
  if j == len(ys) { return row; }
  let change = above[j] + if x == ys[j] { 0 } else { 1 };
  next_row(above, x, ys, append(row, min(change, min(above[j + 1], row[j]) + 1)))
};

let distance = fn(xs, ys, row) {
  if len(xs) == 0 { row[len(ys)] } else { distance(rest(xs), ys, next_row(row, xs[0], ys, [row[0] + 1])) }
};

let pack = fn(items, best) {
  if len(items) == 0 { return best[len(best) - 1]; }
  let weight = items[0]["weight"];
  let value = items[0]["value"];
  pack(rest(items), tabulate(len(best), fn(room) {
    if room < weight { best[room] } else { max(best[room], best[room - weight] + value) }
  }))
};

let run = fn(round, checksum) {
  if round == size { return checksum; }
  let xs = tabulate(1000, fn(i) { (i * i + checksum) % 1009 % 4 });
  let ys = tabulate(1000, fn(i) { (i * i * 7 + round) % 1013 % 4 });
  let items = tabulate(200, fn(i) { {"weight": (i * 37 + round) % 97 + 1, "value": (i * 53 + checksum) % 101} });
  let edits = distance(xs, ys, tabulate(1001, fn(j) { j }));
  run(round + 1, (checksum * 31 + edits + pack(items, tabulate(5001, fn(room) { 0 }))) % 1000003)
};

println(run(0, 1));
