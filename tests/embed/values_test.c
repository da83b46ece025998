// Containers, structs, enums and functions go into scripts and come out of them.
#include "fixture.h"

#include <stdlib.h>

static const char shapes[] =
    "edition 2;\n"
    "struct Point { x float, y float }\n"
    "struct Item { name string, at Point?, tags [string], next Item?, on bool }\n"
    "enum Size { Small, Large(by int, why string) }\n"
    "enum Tree { Leaf, Node(left Tree, n int, right Tree) }\n"
    "enum Sum { One(n int), Both(a Sum, b Sum), Zero }\n"
    "enum Way { Up, Down }\n"
    "proc item(v Item) Item { return v; }\n"
    "proc sizes(v [Size?]) [Size?] { return v; }\n"
    "proc tree(v Tree) Tree { return v; }\n"
    "proc sum(v Sum) Sum { return v; }\n"
    "proc grid(v [(int, Way): [float]]) [(int, Way): [float]] { v[(9, .Up)] = []; return v; }\n"
    "proc ages(v [string: int?]) [string: int?] { return v; }\n"
    "proc pair(v (bool, (int, string), Way)) (bool, (int, string), Way) { return v; }\n"
    "proc raw(v bytes) bytes { return v; }\n"
    "proc width(s string) int { return len(s); }\n"
    "proc ring() Item { let i = Item(name: \"\", at: nil, tags: [], next: nil, on: true);\n"
    "    i.next = i; return i; }\n";

// The value prints so when it has been through the procedure, and again when its export has been through another
// script.
static void assert_round_trip(QzScript *const scripts[2], const char *name, QzVariant value, const char *text) {
    QzVariant result = invoke(scripts[0], name, VALUES(value));
    assert_shows(scripts[0], result, text);
    assert_shows(scripts[0], result = invoke(scripts[0], name, VALUES(result)), text);
    assert_ok(scripts[0], qz_value_export(scripts[0], result, &value));
    assert_shows(scripts[1], invoke(scripts[1], name, VALUES(value)), text);
}

static void every_type_of_quetzal_goes_both_ways(void **state) {
    (void)state;
    QzScript *scripts[] = {compile("a.quetzal", shapes),
                           compile_with(&(QzOptions){.unoptimised = true}, "a.quetzal", shapes)};
    QzVariant inner = ITEMS(qz_string("b"), qz_nil(), qz_items(NULL, 0), qz_nil(), qz_bool(false));
    assert_round_trip(scripts, "item",
                      PAIRS(qz_string("on"), qz_bool(true), qz_string("name"), qz_string("ñu"), qz_string("tags"),
                            ITEMS(qz_string("old"), qz_string("wild")), qz_string("at"),
                            ITEMS(qz_float(1), qz_float(2.5)), qz_string("next"), inner),
                      "Item(name: \"ñu\", at: Point(x: 1, y: 2.5), tags: [\"old\", \"wild\"], "
                      "next: Item(name: \"b\", at: nil, tags: [], next: nil, on: false), on: true)");
    assert_round_trip(scripts, "sizes",
                      ITEMS(qz_string("Small"), qz_nil(), ITEMS(qz_string("Large"), qz_int(3), qz_string("so"))),
                      "[Small, nil, Large(by: 3, why: \"so\")]");
    assert_round_trip(scripts, "tree", ITEMS(qz_string("Node"), qz_string("Leaf"), qz_int(4), qz_string("Leaf")),
                      "Node(left: Leaf, n: 4, right: Leaf)");
    assert_round_trip(scripts, "sum", ITEMS(qz_string("Both"), ITEMS(qz_string("One"), qz_int(1)), qz_string("Zero")),
                      "Both(a: One(n: 1), b: Zero)");
    assert_round_trip(scripts, "grid",
                      PAIRS(ITEMS(qz_int(1), qz_string("Down")), ITEMS(qz_float(0.5)),
                            ITEMS(qz_int(9), qz_string("Up")), ITEMS(qz_float(7))),
                      "[(1, Down): [0.5], (9, Up): []]");
    assert_round_trip(scripts, "ages", PAIRS(qz_string("Ana"), qz_int(31), qz_string("Bo"), qz_nil()),
                      "[\"Ana\": 31, \"Bo\": nil]");
    assert_round_trip(scripts, "pair", ITEMS(qz_bool(true), ITEMS(qz_int(-2), qz_string("two")), qz_string("Down")),
                      "(true, (-2, \"two\"), Down)");
    assert_round_trip(scripts, "raw", qz_bytes("a\0\xff", 3), "bytes[97, 0, 255]");
    assert_int_equal(call_int(scripts[0], "width", VALUES(qz_string("ñu"))), 2);
    qz_script_free(scripts[0]);
    qz_script_free(scripts[1]);
}

static void parts_are_read_by_key(void **state) {
    (void)state;
    QzScript *script = compile("a.quetzal", shapes);
    QzVariant grid = invoke(script, "grid", VALUES(PAIRS(ITEMS(qz_int(1), qz_string("Down")), ITEMS(qz_float(0.5)))));
    assert_int_equal(grid.type, QZ_MAP);
    assert_int_equal(count_of(script, grid), 2);
    assert_true(part(script, part(script, grid, ITEMS(qz_int(1), qz_string("Down"))), qz_int(0)).real == 0.5);
    assert_int_equal(part(script, grid, ITEMS(qz_int(1), qz_string("Up"))).type, QZ_NIL);

    QzVariant size =
        part(script, invoke(script, "sizes", VALUES(ITEMS(ITEMS(qz_string("Large"), qz_int(3), qz_string("so"))))),
             qz_int(0));
    assert_int_equal(size.type, QZ_ENUM);
    assert_int_equal(count_of(script, size), 3);
    assert_text(part(script, size, qz_int(0)), QZ_STRING, "Large");
    assert_int_equal(part(script, size, qz_int(1)).integer, 3);
    assert_text(part(script, size, qz_string("why")), QZ_STRING, "so");

    QzVariant contents;
    assert_ok(script, qz_value_open(script, invoke(script, "ring", NO_VALUES), &contents));
    assert_true(contents.type == QZ_PAIRS && contents.data.count == 10);
    assert_text(contents.data.items[6], QZ_STRING, "next");
    assert_true(part(script, contents.data.items[7], qz_string("on")).boolean);
    assert_int_equal(part(script, invoke(script, "raw", VALUES(qz_string("\xfe"))), qz_int(0)).integer, 254);
    qz_script_free(script);
}

static void the_other_languages_have_theirs(void **state) {
    (void)state;
    QzScript *script = compile("a.quoi", "datatype Pet {\nstring name\nlist int ages\n}\n"
                                         "fun both(Pet p) -> Pet, int { return p, 2. }");
    QzVariant both = invoke(script, "both", VALUES(ITEMS(qz_string("Rex"), ITEMS(qz_int(3), qz_int(4)))));
    assert_int_equal(both.type, QZ_TUPLE);
    assert_int_equal(part(script, part(script, part(script, both, qz_int(0)), qz_string("ages")), qz_int(1)).integer,
                     4);
    qz_script_free(script);

    // The script's own records and arrays are all of one kind, which the host's need not be.
    script = compile("a.ql",
                     "let own = {\"a\": 1, \"b\": 2}; let f = fn(m, xs) { [m[\"b\"], append(xs, m)] }; f(own, [1]);");
    QzVariant map = PAIRS(qz_string("b"), qz_int(0), qz_string("é"), qz_nil(), qz_string("b"), qz_string("x"));
    QzVariant result = invoke(script, "f", VALUES(map, ITEMS(qz_int(1), qz_bool(true))));
    assert_shows(script, result, "[\"x\", [1, true, {\"b\": \"x\", \"é\": ()}]]");
    map = part(script, part(script, result, qz_int(1)), qz_int(2));
    assert_true(map.type == QZ_MAP && count_of(script, map) == 2);
    assert_text(part(script, map, qz_string("b")), QZ_STRING, "x");
    assert_int_equal(part(script, map, qz_string("z")).type, QZ_NIL);
    assert_fails(script, try_call(script, "f", VALUES(map, ITEMS(qz_float(0.5)))), QZ_MISUSE, "not a value");
    qz_script_free(script);

    script = compile("a.bmg", "twice = func(xs) { (xs, xs @ 0 * 2) }\n");
    assert_ok(script,
              qz_value_export(script, invoke(script, "twice", VALUES(ITEMS(qz_int(4), qz_string("s")))), &result));
    assert_true(result.data.count == 2 && result.data.items[1].real == 8);
    assert_text(result.data.items[0].data.items[1], QZ_STRING, "s");
    assert_fails(script, try_call(script, "twice", VALUES(qz_pairs(NULL, 0))), QZ_MISUSE, "not a value");
    qz_script_free(script);
}

static void closures_are_kept_and_called_later(void **state) {
    (void)state;
    static const Sample samples[] = {
        {"a.quetzal", "edition 2; proc adder(n int) proc(int) int { let xs = [n];\n"
                      "    return proc(m int) int { return xs[0] + m; }; }\n"
                      "proc apply(f proc(int) int) int { return f(1); }"},
        {"a.ql", "let adder = fn(n) { let xs = [n]; fn(m) { xs[0] + m } }; let apply = fn(f) { f(1) };"},
        {"a.bmg",
         "adder = func(n) { xs = (n,)\nreturn func(m) { xs @ 0 + m } }\napply = func(f) { unwrap <- (f <- 1, 0) }\n"},
    };
    enum { KEPT = 3000 };
    static QzVariant kept[KEPT];
    for (size_t i = 0; i < COUNT(samples); i++) {
        QzScript *script = compile(samples[i].name, samples[i].source);
        for (int n = 0; n < KEPT; n++)
            assert_ok(script, qz_value_keep(script, invoke(script, "adder", VALUES(qz_int(n))), &kept[n]));
        assert_ok(script, qz_script_collect(script));
        size_t full = qz_script_heap_size(script);
        assert_int_equal(call_int(script, "apply", VALUES(kept[41])), 42);
        for (int n = 0; n < KEPT; n++) {
            QzVariant result;
            assert_ok(script, qz_value_call(script, kept[n], VALUES(qz_int(5)), &result));
            assert_int_equal(whole(result), n + 5);
            assert_ok(script, qz_value_release(script, kept[n]));
        }
        assert_fails(script, qz_value_call(script, kept[7], VALUES(qz_int(5)), NULL), QZ_MISUSE, "stale");
        assert_ok(script, qz_script_collect(script));
        assert_true(qz_script_heap_size(script) + (size_t)KEPT * 16 <= full);

        assert_ok(script, qz_value_keep(script, invoke(script, "adder", VALUES(qz_int(0))), &kept[0]));
        assert_fails(script, qz_value_release(script, kept[KEPT - 1]), QZ_MISUSE,
                     "stale"); // Its place is in use again.
        assert_fails(script, qz_value_call(script, kept[0], NO_VALUES, NULL), QZ_MISUSE, "argument");
        qz_script_free(script);
    }
}

// Each call through a value sees only `twice` in the script's own code.
static const char rules[] =
    "edition 2; struct Made { f proc(int) int } struct Changed { f proc(int) int }\n"
    "proc twice(n int) int { return n * 2; }\n"
    "proc negation() proc(int) int { return proc(n) => -n; }\n"
    "var chosen = twice; let changed = Changed(f: twice);\n"
    "proc by_argument(f proc(int) int) int { return f(10); }\n"
    "proc by_struct(made Made) int { return made.f(10); }\n"
    "proc by_tuple(pair (int, proc(int) int)) int { let (n, f) = pair; return f(n); }\n"
    "proc by_global() int { return chosen(10); }\n"
    "proc by_field() int { return changed.f(10); }\n"
    "proc by_result() int { var f = twice; f = echo(negation()); return f(10); }\n"
    "proc own() int { return by_argument(twice) + by_struct(Made(f: twice)) + by_tuple((10, twice)); }";

static void the_closure_that_a_host_gives_is_the_one_called(void **state) {
    (void)state;
    QzScript *script = qz_script_new(NULL);
    assert_ok(script, qz_script_allow_changes(script));
    assert_ok(script, qz_script_offer(script, "echo", "(proc(int) int)(proc(int) int)", echo, NULL));
    assert_ok(script, qz_script_compile(script, "a.quetzal", rules));
    QzVariant negate;
    QzVariant changed;
    assert_ok(script, qz_value_keep(script, invoke(script, "negation", NO_VALUES), &negate));
    assert_ok(script, qz_script_set(script, "chosen", negate));
    assert_ok(script, qz_script_get(script, "changed", &changed));
    assert_ok(script, qz_value_set(script, changed, qz_string("f"), negate));

    assert_int_equal(call_int(script, "own", NO_VALUES), 60);
    assert_int_equal(call_int(script, "by_argument", VALUES(negate)), -10);
    assert_int_equal(call_int(script, "by_struct", VALUES(ITEMS(negate))), -10);
    assert_int_equal(call_int(script, "by_tuple", VALUES(ITEMS(qz_int(10), negate))), -10);
    assert_int_equal(call_int(script, "by_global", NO_VALUES), -10);
    assert_int_equal(call_int(script, "by_field", NO_VALUES), -10);
    assert_int_equal(call_int(script, "by_result", NO_VALUES), -10);
    qz_script_free(script);
}

static void wrong_data_is_refused(void **state) {
    (void)state;
    QzScript *script = compile("a.quetzal", shapes);
    QzVariant endless[4] = {qz_string("Node"), qz_nil(), qz_int(0), qz_string("Leaf")};
    endless[1] = qz_items(endless, 4);
    const struct {
        const char *name;
        QzVariant value;
        const char *words;
    } cases[] = {
        {"sizes", ITEMS(qz_int(1)), "`Size`, not `int`"},
        {"sizes", ITEMS(qz_string("Huge")), "no field or variant `Huge`"},
        {"sizes", ITEMS(qz_string("Large")), "it has 2, and was given 0"},
        {"sizes", ITEMS(qz_items(NULL, 0)), "`Size`, not `items`"},
        {"sizes", qz_items(NULL, 2), "malformed"},
        {"sizes", PAIRS(qz_nil(), qz_nil()), "not `pairs`"},
        {"ages", PAIRS(qz_string("odd")), "malformed"},
        {"ages", PAIRS(qz_int(1), qz_int(1)), "`string`, not `int`"},
        {"item", PAIRS(qz_string("name"), qz_string("")), "`tags` of `Item` has no value"},
        {"item", PAIRS(qz_string("nom"), qz_string("")), "no field or variant `nom`"},
        {"pair", ITEMS(qz_bool(true)), "it has 3, and was given 1"},
        {"raw", (QzVariant){.type = QZ_OBJECT + 1}, "`?`"},
        {"raw", (QzVariant){.type = QZ_BYTES}, "another script's"},
        {"tree", endless[1], "holds itself"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_fails(script, try_call(script, cases[i].name, &cases[i].value, 1), QZ_MISUSE, cases[i].words);
    QzVariant out;
    assert_fails(script, qz_value_copy(script, endless[1], &out), QZ_MISUSE, "holds itself");
    assert_fails(script, qz_value_export(script, invoke(script, "ring", NO_VALUES), &out), QZ_MISUSE, "holds itself");
    qz_script_free(script);
}

static void wrong_handles_are_refused(void **state) {
    (void)state;
    QzScript *script = compile("a.quetzal", shapes);
    QzScript *other = compile("a.ql", "let f = fn(x) { [f] };");
    QzVariant out;
    QzVariant stale = invoke(script, "raw", VALUES(qz_string("old")));
    QzVariant bytes = invoke(script, "raw", VALUES(qz_string("ab")));
    assert_fails(script, qz_value_open(script, stale, &out), QZ_MISUSE, "stale");
    assert_fails(script, try_call(script, "sizes", VALUES(bytes)), QZ_MISUSE, "`[Size?]`, not `bytes`");
    assert_fails(other, try_call(other, "f", VALUES(bytes)), QZ_MISUSE, "another script's");
    assert_fails(script, qz_value_get(script, bytes, qz_int(2), &out), QZ_MISUSE,
                 "index 2 is out of range for a length of 2");
    assert_fails(script, qz_value_get(script, bytes, qz_int(-1), &out), QZ_MISUSE, "index -1");
    assert_fails(script, qz_value_get(script, bytes, qz_string("x"), &out), QZ_MISUSE, "`int`, not `string`");
    assert_fails(script, qz_value_get(script, qz_int(1), qz_int(0), &out), QZ_MISUSE, "expected a handle");
    assert_fails(script, qz_value_open(script, bytes, NULL), QZ_MISUSE, "NULL");
    assert_fails(script, qz_value_call(script, bytes, NO_VALUES, NULL), QZ_MISUSE, "`function`, not `bytes`");
    assert_fails(script, qz_value_release(script, bytes), QZ_MISUSE, "qz_value_keep");
    assert_fails(script, qz_value_set(script, bytes, qz_int(0), qz_int(0)), QZ_MISUSE, "qz_script_allow_changes");

    QzVariant array = invoke(other, "f", VALUES(qz_nil()));
    assert_fails(other, qz_value_export(other, array, &out), QZ_MISUSE, "`function` has no contents");
    assert_fails(other, qz_value_call(other, array, NO_VALUES, NULL), QZ_MISUSE, "`function`, not `list`");
    assert_int_equal(qz_value_open(NULL, array, &out), QZ_MISUSE);
    qz_script_free(other);
    qz_script_free(script);
}

static void errors_of_procedures_reach_the_host(void **state) {
    (void)state;
    QzScript *script = compile("a.quetzal", "edition 2; proc vet(n int) [int]! {\n"
                                            "    if n < 0 { return error(\"below zero\"); } return [10 / n]; }\n"
                                            "proc vetter() proc(int) [int]! { return vet; }");
    assert_shows(script, invoke(script, "vet", VALUES(qz_int(5))), "[2]");
    assert_int_equal(qz_script_invoke(script, "vet", VALUES(qz_int(-1)), NULL), QZ_FAILURE);
    assert_string_equal(qz_script_error(script)->message, "below zero");
    assert_fails(script, qz_script_invoke(script, "vet", VALUES(qz_int(0)), NULL), QZ_RUNTIME_ERROR, "zero");
    assert_fails(script, qz_value_call(script, invoke(script, "vetter", NO_VALUES), VALUES(qz_int(-1)), NULL),
                 QZ_FAILURE, "below");
    qz_script_free(script);

    script = compile("a.bmg", "invert = func(n) {\n1 / n }\nquiet = func(n) { x = invert <- n }\n");
    assert_fails(script, qz_script_invoke(script, "invert", VALUES(qz_int(0)), NULL), QZ_FAILURE, "zero");
    assert_int_equal(qz_script_error(script)->line, 2);
    assert_true(invoke(script, "invert", VALUES(qz_int(2))).real == 0.5);
    assert_int_equal(invoke(script, "quiet", VALUES(qz_string("x"))).type, QZ_NIL);
    assert_contains(qz_script_error(script)->message, "zero");
    assert_int_equal(invoke(script, "quiet", VALUES(qz_int(0))).type, QZ_NIL); // That error was not its own.
    qz_script_free(script);
}

static const char hoarder[] = "edition 2; struct Link { next Link?, name string }\n"
                              "proc chain(n int) Link { var link = Link(next: nil, name: \"\");\n"
                              "    for i in 0..n { link = Link(next: link, name: \"\"); } return link; }\n"
                              "proc block(n int) bytes { return bytes(n); }\n"
                              "proc size(n int) int { return len(bytes(n)); }\n"
                              "proc refuse() ! { return error(\"no\"); }";

static void a_call_that_fails_lets_go_of_earlier_results(void **state) {
    (void)state;
    QzScript *script = compile_with(&(QzOptions){.max_heap = 4 << 20}, "a.quetzal", hoarder);
    invoke(script, "block", VALUES(qz_int(3 << 20)));
    assert_fails(script, try_call(script, "size", VALUES(qz_int(3 << 20))), QZ_RUNTIME_ERROR, "out of memory");
    assert_int_equal(call_int(script, "size", VALUES(qz_int(3 << 20))), 3 << 20);

    QzVariant block = invoke(script, "block", VALUES(qz_int(2)));
    assert_int_equal(try_call(script, "size", VALUES(block)), QZ_MISUSE);
    assert_int_equal(count_of(script, block), 2);
    assert_int_equal(try_call(script, "refuse", NO_VALUES), QZ_FAILURE);
    assert_fails(script, qz_value_count(script, block, &(size_t){0}), QZ_MISUSE, "stale");
    qz_script_free(script);
}

static void an_export_that_fills_the_heap_leaves_nothing_in_it(void **state) {
    (void)state;
    QzScript *script = compile_with(&(QzOptions){.max_heap = 1 << 20}, "a.quetzal", hoarder);
    QzVariant chain = invoke(script, "chain", VALUES(qz_int(6000)));
    QzVariant data;
    assert_fails(script, qz_value_export(script, chain, &data), QZ_RUNTIME_ERROR, "out of memory");
    assert_int_equal(count_of(script, chain), 2);
    assert_int_equal(call_int(script, "size", VALUES(qz_int(300 << 10))), 300 << 10);
    qz_script_free(script);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_type_of_quetzal_goes_both_ways),
        cmocka_unit_test(parts_are_read_by_key),
        cmocka_unit_test(the_other_languages_have_theirs),
        cmocka_unit_test(closures_are_kept_and_called_later),
        cmocka_unit_test(the_closure_that_a_host_gives_is_the_one_called),
        cmocka_unit_test(wrong_data_is_refused),
        cmocka_unit_test(wrong_handles_are_refused),
        cmocka_unit_test(errors_of_procedures_reach_the_host),
        cmocka_unit_test(a_call_that_fails_lets_go_of_earlier_results),
        cmocka_unit_test(an_export_that_fills_the_heap_leaves_nothing_in_it),
    };
    setenv("QZ_VERIFY", "1", true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
