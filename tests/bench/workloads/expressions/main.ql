// Maps told apart by a string: expression trees are evaluated, compiled to closures, and written out as text.
let size = 600;

let grow = fn(depth, seed) {
  if depth == 0 {
    return if seed % 3 == 0 { {"kind": "variable"} } else { {"kind": "number", "value": seed % 10} };
  }
  let left = grow(depth - 1, (seed * 37 + 11) % 10007);
  if seed % 7 == 0 { return {"kind": "negate", "operand": left}; }
  {"kind": if seed % 2 == 0 { "add" } else { "multiply" }, "left": left, "right": grow(depth - 1, (seed * 91 + 5) % 10007)}
};

let evaluate = fn(e, x) {
  let kind = e["kind"];
  if kind == "number" { e["value"] }
  else if kind == "variable" { x }
  else if kind == "negate" { 10007 - evaluate(e["operand"], x) }
  else if kind == "add" { (evaluate(e["left"], x) + evaluate(e["right"], x)) % 10007 }
  else { evaluate(e["left"], x) * evaluate(e["right"], x) % 10007 }
};

let compile = fn(e) {
  let kind = e["kind"];
  if kind == "number" { let value = e["value"]; return fn(x) { value }; }
  if kind == "variable" { return fn(x) { x }; }
  if kind == "negate" { let operand = compile(e["operand"]); return fn(x) { 10007 - operand(x) }; }
  let left = compile(e["left"]);
  let right = compile(e["right"]);
  if kind == "add" { fn(x) { (left(x) + right(x)) % 10007 } } else { fn(x) { left(x) * right(x) % 10007 } }
};

let digits = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];

let show = fn(e) {
  let kind = e["kind"];
  if kind == "number" { digits[e["value"]] }
  else if kind == "variable" { "x" }
  else if kind == "negate" { "-" + show(e["operand"]) }
  else { "(" + show(e["left"]) + if kind == "add" { " + " } else { " * " } + show(e["right"]) + ")" }
};

let sum = fn(f, x, total) { if x == 20 { total } else { sum(f, x + 1, total + f(x)) } };

let run = fn(round, checksum) {
  if round == size { return checksum; }
  let e = grow(11, (checksum + round) % 10007);
  let total = sum(fn(x) { evaluate(e, x) }, 0, 0) + sum(compile(e), 0, 0) + len(show(e));
  run(round + 1, (checksum * 31 + total) % 1000003)
};

println(run(0, 1));
