let mixed = [1, "two", [3], {"four": 4}, fn(five) { five }, true,];
puts(mixed, " ", len(mixed)); // expect: [1, "two", [3], {"four": 4}, fn(five), true] 6
puts(mixed[2][0], mixed[3]["four"], mixed[4](5), [7, 8, 9][1 + 1]); // expect: 3459

puts(rest([1]), rest(rest([1, 2, 3])), len(rest(mixed))); // expect: [][3]5
puts(append([], []), append([1], 2, 3, 4)); // expect: [[]][1, 2, 3, 4]
puts(append([], 1, 2, 3, 4, 5, 6, 7, 8, 9, 10)); // expect: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]

// Arrays that share their storage stay apart.
let trunk = append(append([], 1), 2);
let oak = append(trunk, "oak");
let elm = append(trunk, "elm");
let twig = append(rest(oak), 5);
let leaf = append(oak, 6);
puts(trunk, oak, elm, twig, leaf); // expect: [1, 2][1, 2, "oak"][1, 2, "elm"][2, "oak", 5][1, 2, "oak", 6]
puts(append(trunk, trunk)); // expect: [1, 2, [1, 2]]

// An array that held only ints takes other values too, and keeps them alive.
let count_up = fn(items, n) { if len(items) == n { items } else { count_up(append(items, len(items)), n) } };
let long = append(count_up([], 100), "a" + "b", [count_up([], 2)]);
count_up([], 300);
puts(long[99], long[100], long[101]); // expect: 99ab[[0, 1]]

// A literal gives its values anew each time.
let pair = fn(x) { [x, [x]] };
puts(pair(1), pair("s")); // expect: [1, [1]]["s", ["s"]]
