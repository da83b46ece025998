// Dijkstra's algorithm on a graph of arrays, with a leftist heap and a binary trie that are both persistent.
let size = 30;
let count = 4096;

let edges_of = fn(v, out) {
  let i = len(out);
  if i == 6 { out } else { edges_of(v, append(out, [(v * (2 * i + 3) + i * i * 131 + 1) % count, (v * 7 + i * 13) % 29 + 1])) }
};
let build = fn(out) { if len(out) == count { out } else { build(append(out, edges_of(len(out), []))) } };
let graph = build([]);

// A heap is [] or [rank, distance, vertex, left, right].
let rank = fn(heap) { if len(heap) == 0 { 0 } else { heap[0] } };
let meld = fn(a, b) {
  if len(a) == 0 { return b; }
  if len(b) == 0 { return a; }
  if b[1] < a[1] { return meld(b, a); }
  let right = meld(a[4], b);
  if rank(a[3]) < rank(right) { [rank(a[3]) + 1, a[1], a[2], right, a[3]] } else { [rank(right) + 1, a[1], a[2], a[3], right] }
};

// A set is [] or [holds zero, the halves of its even members, the halves of its odd ones].
let has = fn(set, n) {
  if len(set) == 0 { false } else if n == 0 { set[0] } else { has(set[1 + n % 2], n / 2) }
};
let add = fn(set, n) {
  if len(set) == 0 { return add([false, [], []], n); }
  if n == 0 { return [true, set[1], set[2]]; }
  if n % 2 == 0 { [set[0], add(set[1], n / 2), set[2]] } else { [set[0], set[1], add(set[2], n / 2)] }
};

let offer = fn(heap, edges, distance, done) {
  if len(edges) == 0 { return heap; }
  let edge = edges[0];
  offer(if has(done, edge[0]) { heap } else { meld(heap, [1, distance + edge[1], edge[0], [], []]) }, rest(edges), distance, done)
};

let search = fn(heap, done, total) {
  if len(heap) == 0 { return total; }
  let others = meld(heap[3], heap[4]);
  if has(done, heap[2]) { return search(others, done, total); }
  search(offer(others, graph[heap[2]], heap[1], done), add(done, heap[2]), total + heap[1])
};

let run = fn(round, checksum) {
  if round == size { return checksum; }
  run(round + 1, (checksum * 31 + search([1, 0, checksum % count, [], []], [], round)) % 1000003)
};

println(run(0, 1));
