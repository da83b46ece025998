// One key in many kinds of map, at different places, and keys that are only known at run time.
let things = [
  {"size": 1}, {"a": 0, "size": 2}, {"b": 0, "size": 3}, {"a": 0, "b": 0, "size": 4}, {"size": 5, "c": 0},
  {"b": 0, "a": 0, "c": 0, "size": 6}, {"sizes": 7},
];
let sizes = fn(i, out) {
  let size = things[i]["size"]; // runtime-error: - E0703 "size"
  if i < 5 { sizes(i + 1, append(out, size)) } else { append(out, size) }
};
println(sizes(0, [])); // expect: [1, 2, 3, 4, 5, 6]

let words = {"": 0, "a": 1, "aba": 2, "abba": 3, "abcdefgh": 4, "abcdefghi": 5, "a long key, with año in it": 6};
let keys = ["", "a", "aba", "abba", "abcdefgh", "abcdefghi", "a long key, with año in it"];
let look_up = fn(keys, out) { if len(keys) == 0 { out } else { look_up(rest(keys), append(out, words[keys[0]])) } };
println(look_up(keys, look_up(keys, []))); // expect: [0, 1, 2, 3, 4, 5, 6, 0, 1, 2, 3, 4, 5, 6]
println(look_up(["ab" + "a", "abcd" + "efghi", "a long key, " + "with año in it"], [])); // expect: [2, 5, 6]

sizes(6, []);
