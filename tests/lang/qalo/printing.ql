let nothing = if false { 0 };
println("quoted", -1, [nothing, "q"]);
// expect: "quoted"
// expect: -1
// expect: [(), "q"]
println();
print();
print("a", 1, true);
print(nothing);
puts(); // expect: "a"1true()
puts("bare ", ["quoted"], " ", {"k": "quoted"}); // expect: bare ["quoted"] {"k": "quoted"}
puts(fn() {}, fn(año, b,) {}, [puts, append]); // expect: fn()fn(año, b)[fn(...), fn(...)]
puts([print(), println()]); // expect: [(), ()]

// All the arguments are evaluated before any is printed.
puts("outer", puts("inner"));
// expect: inner
// expect: outer()
