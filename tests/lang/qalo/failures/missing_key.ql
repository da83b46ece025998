// modes: jit jit-O0
let colour = fn(thing) { thing["colour"] }; // runtime-error: 31 E0703 no key "colour"
puts(colour({"colour": 1}));
colour({"color": 1});
// expect: 1
