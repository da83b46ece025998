// modes: jit jit-O0
let run = fn(size) {
  let read = fn() { size }; // runtime-error: 21 E0709 `size` is used before it has a value
  read();
  let size = 2;
};
run(1);
