// Short strings, built and compared: numbers in digits and in Roman numerals, joined into lines.
const size = 600;

const digits = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];
const values = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
const letters = ["M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"];

const decimal = (n) => (n < 10 ? digits[n] : decimal((n / 10) | 0) + digits[n % 10]);

function roman(n) {
  let out = "";
  for (let i = 0; n > 0; i++) {
    for (; n >= values[i]; n -= values[i]) out += letters[i];
  }
  return out;
}

let checksum = 1;
for (let round = 0; round < size; round++) {
  const table = [];
  for (let n = (round % 100) + 1; n < 4000; n++) table.push(decimal(n) + ": " + roman(n));
  const n = 200 + (checksum % 3800);
  let text = "";
  for (const line of table) text += line + "; ";
  checksum = (checksum * 31 + table.indexOf(decimal(n) + ": " + roman(n)) + text.length) % 1000003;
}
console.log(String(checksum));
