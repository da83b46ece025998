let hide = fn(x) { [0, x][1] };
let trail = "";
let mark = fn(letter, answer) { trail = trail + letter; answer };

puts([!true, !hide(false), true == true, hide(true) != hide(false)]); // expect: [false, true, true, true]
puts([false && true || true, true || true && false, 1 < 2 == 2 < 1]); // expect: [true, true, false]

puts(mark("a", false) && mark("b", true) || mark("c", true) && mark("d", false), " ", trail); // expect: false acd

// A side that is skipped is not checked.
puts([false && "no bool", true || 1 / 0]); // expect: [false, true]
