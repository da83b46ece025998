let pair = fn(x) { [x, x + 1] };
println(pair(1)[1]); // expect: 2
println(pair(1)[2]); // runtime-error: - E0702 index 2
