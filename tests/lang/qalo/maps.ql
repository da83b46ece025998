let town = {"name": "Vlorë", "people": 80 + 3, "": "blank", "twin": {"name": "Lecce"},};
puts(town); // expect: {"name": "Vlorë", "people": 83, "": "blank", "twin": {"name": "Lecce"}}
puts(town["name"], town["twin"]["name"], town[""], town["peo" + "ple"]); // expect: VlorëLecceblank83
puts({}, [{}]); // expect: {}[{}]

// One place reads maps of several shapes.
let size = fn(thing) { thing["size"] };
puts([size({"size": 1}), size({"a": 0, "size": "L"}), size({"size": 3, "a": 0}), size({"size": 4})]);
// expect: [1, "L", 3, 4]

// Every value is evaluated, in order, also one whose key comes again.
let say = fn(n) { print(n); n };
puts(" ", {"x": say(1), "y": say(2), "x": say(3), "z": say(4), "y": say(5)}); // expect: 12345 {"x": 3, "y": 5, "z": 4}

// Only a string and a colon make a map of a brace that starts a statement.
puts(fn() { {"k": 1}["k"] }(), fn() { {"k"} }(), fn() { {} }(), fn() { ({}) }()); // expect: 1k(){}
