let hide = fn(x) { [0, x][1] };

puts("back\slash" + " // kept"); // expect: back\slash // kept
puts([len(""), len("abc"), len("añil"), len("𝄞"), len(hide("日本") + "語")]); // expect: [0, 3, 4, 1, 3]
puts(["ab" + "c" == "a" + "bc", hide("é") == "e", "" != hide(""), "a" != "A"]); // expect: [true, false, false, true]
puts(len("one
two")); // expect: 7

// Two strings that grow from one start do not disturb each other.
let stem = hide("walk") + "";
let past = stem + "ed";
let doer = stem + "er";
puts([stem, past, doer, past + past]); // expect: ["walk", "walked", "walker", "walkedwalked"]

// The same name, composed and decomposed.
let señal = 1;
puts(señal + 1); // expect: 2
