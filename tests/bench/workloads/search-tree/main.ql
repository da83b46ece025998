// A persistent AVL tree of maps: each insertion copies the path to its key.
let size = 40;

let empty = {"height": 0};

let node = fn(left, key, right) {
  let height = if left["height"] > right["height"] { left["height"] } else { right["height"] };
  {"height": height + 1, "left": left, "key": key, "right": right}
};

let rotate_left = fn(left, key, right) { node(node(left, key, right["left"]), right["key"], right["right"]) };
let rotate_right = fn(left, key, right) { node(left["left"], left["key"], node(left["right"], key, right)) };
let lean = fn(tree) { tree["left"]["height"] - tree["right"]["height"] };

let balance = fn(left, key, right) {
  let difference = left["height"] - right["height"];
  if difference > 1 {
    rotate_right(if lean(left) < 0 { rotate_left(left["left"], left["key"], left["right"]) } else { left }, key, right)
  } else if difference < -1 {
    rotate_left(left, key, if lean(right) > 0 { rotate_right(right["left"], right["key"], right["right"]) } else { right })
  } else {
    node(left, key, right)
  }
};

let insert = fn(tree, key) {
  if tree["height"] == 0 { return node(empty, key, empty); }
  if key < tree["key"] { return balance(insert(tree["left"], key), tree["key"], tree["right"]); }
  if key > tree["key"] { return balance(tree["left"], tree["key"], insert(tree["right"], key)); }
  tree
};

let has = fn(tree, key) {
  if tree["height"] == 0 { return false; }
  if key == tree["key"] { true } else { has(if key < tree["key"] { tree["left"] } else { tree["right"] }, key) }
};

let fill = fn(tree, seed, n) {
  if n == 0 { tree } else { fill(insert(tree, seed % 50000), (seed * 1103 + 12345) % 1000003, n - 1) }
};

let count = fn(tree, key, found) {
  if key == 50000 { found } else { count(tree, key + 1, if has(tree, key) { found + 1 } else { found }) }
};

let run = fn(round, checksum) {
  if round == size { return checksum; }
  let tree = fill(empty, checksum + round, 20000);
  run(round + 1, (checksum * 31 + count(tree, 0, tree["height"])) % 1000003)
};

println(run(0, 1));
