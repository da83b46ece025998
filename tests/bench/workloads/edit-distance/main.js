// Dynamic programming, a row at a time: the edit distance of two sequences, and a knapsack.
const size = 30;

function tabulate(n, f) {
  const out = [];
  for (let i = 0; i < n; i++) out.push(f(i));
  return out;
}

function distance(xs, ys) {
  let above = tabulate(ys.length + 1, (j) => j);
  for (const x of xs) {
    const row = [above[0] + 1];
    for (let j = 0; j < ys.length; j++) {
      row.push(Math.min(above[j] + (x === ys[j] ? 0 : 1), Math.min(above[j + 1], row[j]) + 1));
    }
    above = row;
  }
  return above[ys.length];
}

function pack(items, capacity) {
  let best = tabulate(capacity + 1, () => 0);
  for (const { weight, value } of items) {
    const next = [];
    for (let room = 0; room <= capacity; room++) {
      next.push(room < weight ? best[room] : Math.max(best[room], best[room - weight] + value));
    }
    best = next;
  }
  return best[capacity];
}

let checksum = 1;
for (let round = 0; round < size; round++) {
  const xs = tabulate(1000, (i) => ((i * i + checksum) % 1009) % 4);
  const ys = tabulate(1000, (i) => ((i * i * 7 + round) % 1013) % 4);
  const items = tabulate(200, (i) => ({ weight: ((i * 37 + round) % 97) + 1, value: (i * 53 + checksum) % 101 }));
  checksum = (checksum * 31 + distance(xs, ys) + pack(items, 5000)) % 1000003;
}
console.log(String(checksum));
