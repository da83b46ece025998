// Short strings, built and compared: numbers in digits and in Roman numerals, joined into lines.
let size = 600;

let digits = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];
let values = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
let letters = ["M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"];

let decimal = fn(n) { if n < 10 { digits[n] } else { decimal(n / 10) + digits[n % 10] } };

let roman = fn(n, i, out) {
  if n == 0 { out } else if n >= values[i] { roman(n - values[i], i, out + letters[i]) } else { roman(n, i + 1, out) }
};

let lines = fn(n, out) {
  if n == 4000 { out } else { lines(n + 1, append(out, decimal(n) + ": " + roman(n, 0, ""))) }
};

let find = fn(xs, wanted, i) { if xs[i] == wanted { i } else { find(xs, wanted, i + 1) } };

let join = fn(xs, out) { if len(xs) == 0 { out } else { join(rest(xs), out + xs[0] + "; ") } };

let run = fn(round, checksum) {
  if round == size { return checksum; }
  let table = lines(round % 100 + 1, []);
  let n = 200 + checksum % 3800;
  run(round + 1, (checksum * 31 + find(table, decimal(n) + ": " + roman(n, 0, ""), 0) + len(join(table, ""))) % 1000003)
};

println(run(0, 1));
