// Sorting into new arrays: merge sort by a comparison that is passed in, and quicksort by filtering.
const size = 200;

function random(seed, n) {
  const out = [];
  for (let i = 0; i < n; i++) {
    out.push(seed);
    seed = (seed * 1103 + 12345) % 1000003;
  }
  return out;
}

function mergeSort(xs, less) {
  if (xs.length < 2) return xs;
  const half = xs.length >> 1;
  const a = mergeSort(xs.slice(0, half), less);
  const b = mergeSort(xs.slice(half), less);
  const out = [];
  let i = 0;
  let j = 0;
  while (i < a.length && j < b.length) out.push(less(b[j], a[i]) ? b[j++] : a[i++]);
  while (i < a.length) out.push(a[i++]);
  while (j < b.length) out.push(b[j++]);
  return out;
}

function quicksort(xs, out) {
  if (xs.length === 0) return out;
  const low = [];
  const high = [];
  for (let i = 1; i < xs.length; i++) (xs[i] < xs[0] ? low : high).push(xs[i]);
  quicksort(low, out).push(xs[0]);
  return quicksort(high, out);
}

function digest(xs, checksum) {
  for (let i = 0; i < xs.length; i++) checksum = (checksum * 31 + xs[i]) % 1000003;
  return checksum;
}

let checksum = 1;
for (let round = 0; round < size; round++) {
  const xs = random(checksum + round, 5000);
  checksum = digest(quicksort(xs, []), digest(mergeSort(xs, (a, b) => a > b), checksum));
}
console.log(String(checksum));
