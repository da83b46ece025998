// Each sum is done twice: on literals, and on values whose kind only shows at run time.
let hide = fn(x) { ["text", x][1] };
let most = 2147483647;
let least = -2147483648;

puts([1 + 2 * 3, (1 + 2) * 3, 9 - 4 - 2, 40 / 4 / 5, 17 % 5 * 2, 0042]); // expect: [7, 9, 3, 2, 4, 42]
puts([9 / 4, -9 / 4, 9 / -4, -9 / -4]); // expect: [2, -2, -2, 2]
puts([hide(9) / 4, hide(-9) / 4, 9 / hide(-4), hide(-9) / hide(-4)]); // expect: [2, -2, -2, 2]
puts([9 % 4, -9 % 4, 9 % -4, -9 % -4]); // expect: [1, -1, 1, -1]
puts([hide(9) % 4, hide(-9) % 4, 9 % hide(-4), hide(-9) % hide(-4)]); // expect: [1, -1, 1, -1]

puts([most + 1, least - 1, most * 2, most * most]); // expect: [-2147483648, 2147483647, -2, 1]
puts([hide(most) + 1, hide(least) - 1, hide(most) * 2]); // expect: [-2147483648, 2147483647, -2]
puts([-least, least / -1, least % -1]); // expect: [-2147483648, -2147483648, 0]
puts([-hide(least), hide(least) / hide(-1), hide(least) % hide(-1)]); // expect: [-2147483648, -2147483648, 0]
puts([most + 1 > most, hide(most) + 1 < 0, least < most]); // expect: [false, true, true]
puts([- 2147483648, --2147483648, 1 - -1, 1 -1, -0]); // expect: [-2147483648, -2147483648, 2, 0, 0]

puts([!0, !hide(41), !!7, !least, -!9, !-9]); // expect: [-1, -42, 7, 2147483647, 10, 8]
puts([3 < 3, 3 <= 3, 4 > 3, 3 >= 4, 3 == 3, 3 != 3]); // expect: [false, true, true, false, true, false]
puts([hide(-1) < 1, hide(-1) >= 1, hide(-1) == -1, hide(0) != 0]); // expect: [true, false, true, false]
