let add = fn(a, b) {
    a + -b
};
let m = {"a": 1, "f": fn() {}};
let big = {
    "k": [1,
        2], // two

    "g": fn(x) {
        return !x;
    }
};
if add(1, 2) >= m["a"] {
    puts("one
   two")
} else if x {
    {}
} else {
    {"a": 1}
}
puts(1)
puts(-2)
