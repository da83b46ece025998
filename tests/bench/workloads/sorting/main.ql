// Sorting without mutation: merge sort by a comparison that is passed in, and quicksort by filtering.
let size = 200;

let random = fn(seed, n, out) {
  if len(out) == n { out } else { random((seed * 1103 + 12345) % 1000003, n, append(out, seed)) }
};

let slice = fn(xs, from, to, out) {
  if from == to { out } else { slice(xs, from + 1, to, append(out, xs[from])) }
};

let join = fn(xs, ys) { slice(ys, 0, len(ys), xs) };

let merge_sort = fn(xs, less) {
  let merge = fn(a, b, out) {
    if len(a) == 0 { return join(out, b); }
    if len(b) == 0 { return join(out, a); }
    if less(b[0], a[0]) { merge(a, rest(b), append(out, b[0])) } else { merge(rest(a), b, append(out, a[0])) }
  };
  if len(xs) < 2 { return xs; }
  let half = len(xs) / 2;
  merge(merge_sort(slice(xs, 0, half, []), less), merge_sort(slice(xs, half, len(xs), []), less), [])
};

let partition = fn(xs, pivot, low, high) {
  if len(xs) == 0 { return [low, high]; }
  let x = xs[0];
  if x < pivot { partition(rest(xs), pivot, append(low, x), high) } else { partition(rest(xs), pivot, low, append(high, x)) }
};

let quicksort = fn(xs, out) {
  if len(xs) == 0 { return out; }
  let parts = partition(rest(xs), xs[0], [], []);
  quicksort(parts[1], append(quicksort(parts[0], out), xs[0]))
};

let digest = fn(xs, checksum) {
  if len(xs) == 0 { checksum } else { digest(rest(xs), (checksum * 31 + xs[0]) % 1000003) }
};

let run = fn(round, checksum) {
  if round == size { return checksum; }
  let xs = random(checksum + round, 5000, []);
  run(round + 1, digest(quicksort(xs, []), digest(merge_sort(xs, fn(a, b) { a > b }), checksum)))
};

println(run(0, 1));
