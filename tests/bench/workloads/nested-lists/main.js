// Trees as nested arrays: each round grows one, maps a function over it, mirrors it, and folds it to a number.
const size = 300;

const grow = (depth, value) => (depth === 0 ? null : [grow(depth - 1, value * 2), value, grow(depth - 1, value + 1)]);
const map = (tree, f) => (tree === null ? null : [map(tree[0], f), f(tree[1]), map(tree[2], f)]);
const mirror = (tree) => (tree === null ? null : [mirror(tree[2]), tree[1], mirror(tree[0])]);
const fold = (tree, total, f) => (tree === null ? total : fold(tree[2], f(fold(tree[0], total, f), tree[1]), f));

let checksum = 0;
for (let round = 0; round < size; round++) {
  const tree = map(grow(15, round), (x) => x * 3 + round);
  checksum += fold(mirror(tree), 0, (total, x) => x - total);
}
console.log(String(checksum));
