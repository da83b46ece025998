// Objects told apart by a string: expression trees are evaluated, compiled to closures, and written out as text.
const size = 600;

function grow(depth, seed) {
  if (depth === 0) return seed % 3 === 0 ? { kind: "variable" } : { kind: "number", value: seed % 10 };
  const left = grow(depth - 1, (seed * 37 + 11) % 10007);
  if (seed % 7 === 0) return { kind: "negate", operand: left };
  return { kind: seed % 2 === 0 ? "add" : "multiply", left, right: grow(depth - 1, (seed * 91 + 5) % 10007) };
}

function evaluate(e, x) {
  switch (e.kind) {
    case "number": return e.value;
    case "variable": return x;
    case "negate": return 10007 - evaluate(e.operand, x);
    case "add": return (evaluate(e.left, x) + evaluate(e.right, x)) % 10007;
    default: return (evaluate(e.left, x) * evaluate(e.right, x)) % 10007;
  }
}

function compile(e) {
  if (e.kind === "number") {
    const value = e.value;
    return () => value;
  }
  if (e.kind === "variable") return (x) => x;
  if (e.kind === "negate") {
    const operand = compile(e.operand);
    return (x) => 10007 - operand(x);
  }
  const left = compile(e.left);
  const right = compile(e.right);
  return e.kind === "add" ? (x) => (left(x) + right(x)) % 10007 : (x) => (left(x) * right(x)) % 10007;
}

const digits = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];

function show(e) {
  switch (e.kind) {
    case "number": return digits[e.value];
    case "variable": return "x";
    case "negate": return "-" + show(e.operand);
    default: return "(" + show(e.left) + (e.kind === "add" ? " + " : " * ") + show(e.right) + ")";
  }
}

function sum(f) {
  let total = 0;
  for (let x = 0; x < 20; x++) total += f(x);
  return total;
}

let checksum = 1;
for (let round = 0; round < size; round++) {
  const e = grow(11, (checksum + round) % 10007);
  checksum = (checksum * 31 + sum((x) => evaluate(e, x)) + sum(compile(e)) + show(e).length) % 1000003;
}
console.log(String(checksum));
