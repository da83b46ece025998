let size = fn(thing) {
  thing["size"] + 1 // runtime-error: - E0703 "size"
};
println("before"); // expect: "before"
size({"length": 1});
