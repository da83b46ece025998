// Dijkstra's algorithm on a graph of arrays, with a leftist heap and a binary trie that are both persistent.
const size = 30;
const count = 4096;

const graph = [];
for (let v = 0; v < count; v++) {
  const edges = [];
  for (let i = 0; i < 6; i++) edges.push([(v * (2 * i + 3) + i * i * 131 + 1) % count, ((v * 7 + i * 13) % 29) + 1]);
  graph.push(edges);
}

const heapNode = (rank, distance, vertex, left, right) => ({ rank, distance, vertex, left, right });
const rank = (heap) => (heap === null ? 0 : heap.rank);

function meld(a, b) {
  if (a === null) return b;
  if (b === null) return a;
  if (b.distance < a.distance) return meld(b, a);
  const right = meld(a.right, b);
  if (rank(a.left) < rank(right)) return heapNode(rank(a.left) + 1, a.distance, a.vertex, right, a.left);
  return heapNode(rank(right) + 1, a.distance, a.vertex, a.left, right);
}

const setNode = (zero, even, odd) => ({ zero, even, odd });

function has(set, n) {
  for (; set !== null; n >>= 1) {
    if (n === 0) return set.zero;
    set = n % 2 === 0 ? set.even : set.odd;
  }
  return false;
}

function add(set, n) {
  if (set === null) return add(setNode(false, null, null), n);
  if (n === 0) return setNode(true, set.even, set.odd);
  if (n % 2 === 0) return setNode(set.zero, add(set.even, n >> 1), set.odd);
  return setNode(set.zero, set.even, add(set.odd, n >> 1));
}

function search(start, total) {
  let heap = heapNode(1, 0, start, null, null);
  let done = null;
  while (heap !== null) {
    const { distance, vertex } = heap;
    heap = meld(heap.left, heap.right);
    if (has(done, vertex)) continue;
    for (const edge of graph[vertex]) {
      if (!has(done, edge[0])) heap = meld(heap, heapNode(1, distance + edge[1], edge[0], null, null));
    }
    done = add(done, vertex);
    total += distance;
  }
  return total;
}

let checksum = 1;
for (let round = 0; round < size; round++) checksum = (checksum * 31 + search(checksum % count, round)) % 1000003;
console.log(String(checksum));
