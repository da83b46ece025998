// A persistent AVL tree of objects: each insertion copies the path to its key.
const size = 40;

const empty = { height: 0, left: null, key: 0, right: null };

const node = (left, key, right) => ({ height: Math.max(left.height, right.height) + 1, left, key, right });
const rotateLeft = (left, key, right) => node(node(left, key, right.left), right.key, right.right);
const rotateRight = (left, key, right) => node(left.left, left.key, node(left.right, key, right));
const lean = (tree) => tree.left.height - tree.right.height;

function balance(left, key, right) {
  const difference = left.height - right.height;
  if (difference > 1) return rotateRight(lean(left) < 0 ? rotateLeft(left.left, left.key, left.right) : left, key, right);
  if (difference < -1) {
    return rotateLeft(left, key, lean(right) > 0 ? rotateRight(right.left, right.key, right.right) : right);
  }
  return node(left, key, right);
}

function insert(tree, key) {
  if (tree.height === 0) return node(empty, key, empty);
  if (key < tree.key) return balance(insert(tree.left, key), tree.key, tree.right);
  if (key > tree.key) return balance(tree.left, tree.key, insert(tree.right, key));
  return tree;
}

function has(tree, key) {
  while (tree.height !== 0) {
    if (key === tree.key) return true;
    tree = key < tree.key ? tree.left : tree.right;
  }
  return false;
}

let checksum = 1;
for (let round = 0; round < size; round++) {
  let tree = empty;
  let seed = checksum + round;
  for (let i = 0; i < 20000; i++) {
    tree = insert(tree, seed % 50000);
    seed = (seed * 1103 + 12345) % 1000003;
  }
  let found = tree.height;
  for (let key = 0; key < 50000; key++) {
    if (has(tree, key)) found++;
  }
  checksum = (checksum * 31 + found) % 1000003;
}
console.log(String(checksum));
