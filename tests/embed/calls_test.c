// Compiling scripts and calling them, rightly and wrongly.
#include "fixture.h"

#include <stdlib.h>
#include <unistd.h>

// Each prints a line at its top level, and has `add`, which counts its calls, `greet` and `divide`.
static const Sample languages[] = {
    {"a.quetzal", "edition 2; var calls = start(); proc start() int { println(\"top\"); return 0; }\n"
                  "proc add(a int, b int) int { calls += 1; return a + b + calls * 100; }\n"
                  "proc greet(name string) string { return \"hola \" + name; }\n"
                  "proc divide(a int, b int) int { return a / b; }\n"},
    {"a.quoi", "int calls = 0. print \"top\".\n"
               "fun add(int a, int b) -> int { @inc calls. a = @add a b. return @add a @mul calls 100. }\n"
               "fun greet(string name) -> string { return @strconcat \"hola \" name. }\n"
               "fun divide(int a, int b) -> int { return @div a b. }\n"},
    {"a.ql", "let calls = 0; puts(\"top\");\n"
             "let add = fn(a, b) { calls = calls + 1; a + b + calls * 100 };\n"
             "let greet = fn(name) { \"hola \" + name };\n"
             "let divide = fn(a, b) { a / b };\n"},
};

static void calls_keep_state_and_survive_errors(void **state) {
    (void)state;
    for (size_t i = 0; i < 2 * COUNT(languages); i++) {
        const Sample *sample = &languages[i / 2];
        Output output = {0};
        QzOptions options = {.unoptimised = i % 2, .output = collect, .output_data = &output};
        QzScript *script = compile_with(&options, sample->name, sample->source);
        assert_string_equal(output.text, "");
        assert_int_equal(call_int(script, "add", VALUES(qz_int(1), qz_int(2))), 103);

        assert_fails(script, try_call(script, "divide", VALUES(qz_int(1), qz_int(0))), QZ_RUNTIME_ERROR, "zero");
        const QzDiagnostic *error = qz_script_error(script);
        assert_string_equal(error->file, sample->name);
        assert_int_equal(error->line, 4);
        assert_contains(qz_script_report(script), error->code);

        assert_int_equal(call_int(script, "add", VALUES(qz_int(1), qz_int(2))), 203);
        QzVariant greeting = call(script, "greet", VALUES(qz_string("Ñu")));
        assert_text(call(script, "greet", VALUES(greeting)), QZ_STRING, "hola hola Ñu");
        assert_memory_equal(call(script, "greet", VALUES(qz_bytes("a\0b", 3))).string.bytes, "hola a\0b", 9);
        assert_string_equal(output.text, "top\n");

        assert_ok(script, qz_script_run(script));
        assert_int_equal(call_int(script, "add", VALUES(qz_int(1), qz_int(2))), 103);
        assert_string_equal(output.text, "top\ntop\n");
        qz_script_free(script);
    }
}

static void boomerang_gives_the_value_of_its_outcome(void **state) {
    (void)state;
    QzScript *script = compile("a.bmg", "half = func(n) { n / 2 }\ninvert = func(n) { 1 / n }\n"
                                        "pair = func(a, b) { (a, b) }\n");
    QzVariant half = call(script, "half", VALUES(qz_int(5)));
    assert_true(half.type == QZ_FLOAT && half.real == 2.5);
    assert_int_equal(call(script, "invert", VALUES(qz_int(0))).type, QZ_NIL);
    assert_text(call(script, "pair", VALUES(qz_bool(true), qz_string("x"))), QZ_OTHER, "(true, \"x\")");
    assert_fails(script, try_call(script, "half", VALUES(qz_nil())), QZ_MISUSE, "not a value");
    assert_fails(script, try_call(script, "half", NO_VALUES), QZ_MISUSE, "`half`: this function takes 1 argument");
    qz_script_free(script);
}

static void tuples_enums_and_procedures_that_fail(void **state) {
    (void)state;
    QzScript *script = compile_with(&(QzOptions){.no_imports = true}, "a.quetzal",
                                    "edition 2; import lists; enum Size { Small, Large(by int) }\n"
                                    "proc rate(n int) (bool, Size)! {\n"
                                    "    vet(n)?; return ([3].contains(n), .Large(n)); }\n"
                                    "proc vet(n int) ! { if n < 0 { return error(\"below zero\"); } }");
    QzVariant results[2];
    assert_ok(script, qz_script_call(script, "rate", VALUES(qz_int(3)), results, 2));
    assert_true(results[0].type == QZ_BOOL && results[0].boolean);
    assert_text(results[1], QZ_OTHER, "Large(by: 3)");
    assert_fails(script, try_call(script, "rate", VALUES(qz_int(-1))), QZ_FAILURE, "below zero");
    assert_int_equal(qz_script_error(script)->line, 2);
    assert_ok(script, try_call(script, "vet", VALUES(qz_int(0))));
    assert_fails(script, try_call(script, "vet", VALUES(qz_int(-1))), QZ_FAILURE, "below zero");
    qz_script_free(script);
}

static void optionals_lists_and_several_results(void **state) {
    (void)state;
    QzScript *script =
        compile("a.quetzal", "edition 2;\n"
                             "proc parse(s string?) int? { return parse_int(s ?? \"7\"); }\n"
                             "proc twice(f float, b bool) [float]? { if b { return [f, f]; } return nil; }");
    assert_int_equal(call_int(script, "parse", VALUES(qz_string("12"))), 12);
    assert_int_equal(call_int(script, "parse", VALUES(qz_nil())), 7);
    assert_int_equal(call(script, "parse", VALUES(qz_string("x"))).type, QZ_NIL);
    assert_text(call(script, "twice", VALUES(qz_float(1.5), qz_bool(true))), QZ_OTHER, "[1.5, 1.5]");
    assert_int_equal(call(script, "twice", VALUES(qz_float(1.5), qz_bool(false))).type, QZ_NIL);
    qz_script_free(script);

    script = compile("a.quoi", "fun three(int n) -> bool, string, int { return @gt n 0, \"s\", n. }");
    QzProcedure *three = NULL;
    QzVariant results[3];
    assert_ok(script, qz_script_find(script, "three", &three));
    assert_ok(script, qz_procedure_call(three, VALUES(qz_int(4)), results, 3));
    assert_true(results[0].type == QZ_BOOL && results[0].boolean);
    assert_text(results[1], QZ_STRING, "s");
    assert_int_equal(results[2].integer, 4);
    qz_script_free(script);
}

static void a_qalo_name_is_whatever_it_holds_now(void **state) {
    (void)state;
    QzScript *script = compile("a.ql", "let f = fn(x) { x + 1 }; f(1); let n = 3; let size = len;\n"
                                       "let swap = fn(k) { f = fn(x) { x + k }; };\n"
                                       "let six = fn(a, b, c, d, e, g) { [a, b, c, d, e, g] };\n"
                                       "1 / 0; let late = fn() { 1 };");
    assert_fails(script, try_call(script, "f", VALUES(qz_int(1))), QZ_RUNTIME_ERROR, "zero"); // In the top level.
    assert_int_equal(call_int(script, "f", VALUES(qz_float(2))), 3);
    assert_int_equal(call(script, "swap", VALUES(qz_string("!"))).type, QZ_NIL);
    assert_text(call(script, "f", VALUES(qz_string("a"))), QZ_STRING, "a!");
    assert_int_equal(call_int(script, "size", VALUES(qz_string("abc"))), 3);
    assert_text(call(script, "six", VALUES(qz_int(1), qz_int(2), qz_int(3), qz_int(4), qz_int(5), qz_nil())), QZ_OTHER,
                "[1, 2, 3, 4, 5, ()]");

    assert_fails(script, try_call(script, "n", NO_VALUES), QZ_MISUSE, "`n`: an int cannot be called");
    assert_fails(script, try_call(script, "late", NO_VALUES), QZ_RUNTIME_ERROR, "late");
    assert_fails(script, try_call(script, "f", NO_VALUES), QZ_MISUSE, "`f`: this function takes 1 argument");
    QzCFunction function = NULL;
    assert_ok(script, qz_script_function(script, "six", "void()", &function));
    function();
    assert_fails(script, qz_script_function_status(script), QZ_MISUSE, "`six`: this function takes 6 arguments");
    assert_fails(script, try_call(script, "f", VALUES(qz_int(1LL << 31))), QZ_MISUSE, "not a value");
    assert_fails(script, try_call(script, "f", VALUES(qz_float(0.5))), QZ_MISUSE, "not a value");
    QzVariant many[QZ_MAX_PARAMETERS + 1] = {0};
    assert_fails(script, try_call(script, "f", many, COUNT(many)), QZ_MISUSE, "too many");
    qz_script_free(script);
}

static void one_buffer_names_several_procedures(void **state) {
    (void)state;
    QzScript *script = compile("a.ql", "let f1 = fn() { 1 }; let f2 = fn() { 2 };");
    char name[] = "f1";
    assert_int_equal(call_int(script, name, NO_VALUES), 1);
    name[1] = '2';
    assert_int_equal(call_int(script, name, NO_VALUES), 2);
    name[1] = '3';
    assert_fails(script, try_call(script, name, NO_VALUES), QZ_MISUSE, "`f3`");
    qz_script_free(script);
}

static void run_gives_arguments_and_the_status(void **state) {
    (void)state;
    QzOptions options = {.language = "quetzal", .arguments = (const char *[]){"a", "b"}, .argument_count = 2};
    QzScript *script = compile_with(&options, "no extension", "edition 2; proc main() int { return len(args()); }");
    assert_ok(script, qz_script_run(script));
    assert_int_equal(qz_script_exit_status(script), 2);
    qz_script_free(script);
}

static void plain_c_functions(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(languages); i++) {
        Output output = {0};
        QzScript *script = compile_with(&(QzOptions){.output = collect, .output_data = &output}, languages[i].name,
                                        languages[i].source);
        QzCFunction function = NULL;
        QzCFunction again = NULL;
        assert_ok(script, qz_script_function(script, "divide", "int(int, int)", &function));
        assert_ok(script, qz_script_function(script, "divide", " int64_t ( int,int64_t ) ", &again));
        assert_true(function == again);

        int64_t (*divide)(int64_t, int64_t) = (int64_t (*)(int64_t, int64_t))function;
        assert_int_equal(divide(-7, 2), -3);
        assert_string_equal(output.text, "top\n");
        assert_int_equal(qz_script_function_status(script), QZ_OK);
        assert_int_equal(divide(7, 0), 0);
        assert_int_equal(divide(8, 2), 4);
        assert_fails(script, qz_script_function_status(script), QZ_RUNTIME_ERROR, "zero");
        assert_int_equal(qz_script_function_status(script), QZ_OK);
        qz_script_free(script);
    }
}

static void plain_c_functions_of_mixed_types(void **state) {
    (void)state;
    static const Sample samples[] = {
        {"a.quetzal", "edition 2; proc f(b bool, x float, n int) float { if b { return x * float(n); } return -x; }"},
        {"a.bmg", "f = func(b, x, n) { if b { return x * n }\n0 - x }\n"},
    };
    for (size_t i = 0; i < COUNT(samples); i++) {
        QzScript *script = compile(samples[i].name, samples[i].source);
        QzCFunction function = NULL;
        assert_ok(script, qz_script_function(script, "f", "float(bool, float, int)", &function));
        double (*f)(bool, double, int64_t) = (double (*)(bool, double, int64_t))function;
        assert_true(f(true, 1.5, 3) == 4.5 && f(false, 1.5, 3) == -1.5);

        QzStatus status = qz_script_function(script, "f", "int(bool, float, int)", &function);
        if (i == 0) {
            assert_fails(script, status, QZ_MISUSE, "`f` is `float(bool, float, int)`");
            assert_true(function == NULL);
        } else {
            assert_int_equal(((int64_t (*)(bool, double, int64_t))function)(true, 1.5, 3), 0);
            assert_fails(script, qz_script_function_status(script), QZ_RUNTIME_ERROR, "must be of type `int`");
        }
        qz_script_free(script);
    }
}

static void diagnostics_are_records(void **state) {
    (void)state;
    QzScript *script = qz_script_new(NULL);
    assert_null(qz_script_error(script));
    assert_fails(script, qz_script_compile(script, "bad.ql", "let total = 1;\nputs(totl);\n\tputs(x);"),
                 QZ_COMPILE_ERROR, "totl");
    const QzDiagnostic *first = qz_script_diagnostic(script, 0);
    assert_true(!first->is_warning && first->line == 2 && first->column == 6 && first->code[0] == 'E');
    assert_string_equal(first->file, "bad.ql");
    assert_contains(first->help, "total");
    assert_int_equal(qz_script_diagnostic(script, 1)->line, 3);
    assert_null(qz_script_diagnostic(script, 2));
    assert_contains(qz_script_report(script), "2 | puts(totl);");

    assert_ok(script, qz_script_compile_bytes(script, "old.ql", "\"\xe9\"; junk", 4));
    assert_true(qz_script_diagnostic(script, 0)->is_warning);
    assert_null(qz_script_diagnostic(script, 1));
    assert_null(qz_script_error(script));
    qz_script_free(script);

    script = compile_with(&(QzOptions){.locale = "es"}, "a.ql", "1 / 0;");
    assert_fails(script, qz_script_run(script), QZ_RUNTIME_ERROR, "cero");
    assert_fails(script, try_call(script, "f", NO_VALUES), QZ_MISUSE, "procedimiento");
    qz_script_free(script);
}

static void files_and_what_can_be_switched_off(void **state) {
    (void)state;
    char path[] = "/tmp/qzllvm-embed-XXXXXX.quetzal";
    FILE *file = fdopen(mkstemps(path, sizeof ".quetzal" - 1), "w");
    assert_true(fputs("edition 2; extern proc labs(n int) int; proc size(n int) int { return labs(n); }", file) >= 0);
    assert_int_equal(fclose(file), 0);
    char importer[256];
    (void)snprintf(importer, sizeof importer, "edition 2; import \"%s\"; proc f() int { return size(-3); }", path);
    const char *world = "edition 2; proc look(path string) [bool] { let text = read_file(path);\n"
                        "return [text != nil, write_file(path, text ?? \"\"), env(\"PATH\") != nil]; }";

    for (int is_closed = 0; is_closed < 2; is_closed++) {
        QzStatus expected = is_closed ? QZ_COMPILE_ERROR : QZ_OK;
        QzScript *script = qz_script_new(&(QzOptions){.no_extern = is_closed});
        assert_int_equal(qz_script_compile_file(script, path), expected);
        qz_script_free(script);

        script = qz_script_new(&(QzOptions){.no_imports = is_closed});
        assert_int_equal(qz_script_compile(script, "a.quetzal", importer), expected);
        if (!is_closed) assert_int_equal(call_int(script, "f", NO_VALUES), 3);
        qz_script_free(script);

        script = compile_with(&(QzOptions){.no_files = is_closed, .no_environment = is_closed}, "a.quetzal", world);
        assert_text(call(script, "look", VALUES(qz_string(path))), QZ_OTHER,
                    is_closed ? "[false, false, false]" : "[true, true, true]");
        qz_script_free(script);
    }
    unlink(path);

    QzScript *script = qz_script_new(NULL);
    assert_fails(script, qz_script_compile_file(script, path), QZ_SYSTEM_ERROR, path);
    assert_fails(script, qz_script_compile(script, "a.quetzal", "edition 2; extern proc absent();"), QZ_SYSTEM_ERROR,
                 "absent");
    qz_script_free(script);
}

static void wrong_names_types_and_counts(void **state) {
    (void)state;
    QzScript *script = compile("a.quetzal", "edition 2; proc square(n int) int { return n * n; }\n"
                                            "proc show(s string) { } proc sum(xs [int]) { } proc any[T](x T) { }");
    assert_fails(script, try_call(script, "any", VALUES(qz_int(1))), QZ_MISUSE, "`any` is generic");
    QzVariant results[2];
    assert_fails(script, try_call(script, "sqare", NO_VALUES), QZ_MISUSE, "did you mean `square`");
    assert_fails(script, try_call(script, "square", NO_VALUES), QZ_MISUSE, "it takes 1, and was given 0");
    assert_fails(script, try_call(script, "square", VALUES(qz_float(2))), QZ_MISUSE, "`int(int)`");
    assert_fails(script, try_call(script, "square", VALUES(qz_nil())), QZ_MISUSE, "`nil`");
    assert_fails(script, try_call(script, "show", VALUES(qz_bytes(NULL, 3))), QZ_MISUSE, "argument 1");
    assert_fails(script, try_call(script, "show", VALUES(qz_bytes("a", SIZE_MAX))), QZ_MISUSE, "argument 1");
    assert_fails(script, try_call(script, "sum", VALUES(qz_int(1))), QZ_MISUSE, "[int]");
    assert_fails(script, qz_script_call(script, "square", VALUES(qz_int(1)), results, 2), QZ_MISUSE, "results");
    assert_fails(script, qz_script_call(script, "square", NULL, 1, NULL, 0), QZ_MISUSE, "NULL");
    assert_fails(script, try_call(script, NULL, NO_VALUES), QZ_MISUSE, "NULL");

    QzCFunction function = NULL;
    static const char *const wrong[] = {"", "int", "int(int", "int(int,)", "long(int)", "int(int) x", "int(void, int)"};
    for (size_t i = 0; i < COUNT(wrong); i++)
        assert_fails(script, qz_script_function(script, "square", wrong[i], &function), QZ_MISUSE, "not a signature");
    assert_fails(script, qz_script_function(script, "show", "void(string)", &function), QZ_MISUSE, "has a string");
    assert_int_equal(call_int(script, "square", VALUES(qz_int(9))), 81);
    qz_script_free(script);
}

static void calls_in_the_wrong_order_or_on_nothing(void **state) {
    (void)state;
    QzScript *script = qz_script_new(NULL);
    assert_fails(script, qz_script_run(script), QZ_MISUSE, "not been compiled");
    assert_fails(script, try_call(script, "f", NO_VALUES), QZ_MISUSE, "not been compiled");
    assert_fails(script, qz_script_compile(script, "a.txt", ""), QZ_MISUSE, "language");
    assert_fails(script, qz_script_compile(script, "a.ql", NULL), QZ_MISUSE, "NULL");
    assert_ok(script, qz_script_compile(script, "a.ql", ""));
    assert_fails(script, qz_script_compile(script, "a.ql", ""), QZ_MISUSE, "already");
    assert_int_equal(qz_script_interrupt(script), QZ_MISUSE);
    qz_script_free(script);

    script = qz_script_new(&(QzOptions){.language = "cobol"});
    assert_fails(script, qz_script_compile(script, "a.ql", ""), QZ_MISUSE, "cobol");
    qz_script_free(script);

    assert_int_equal(qz_script_run(NULL), QZ_MISUSE);
    assert_int_equal(qz_procedure_call(NULL, NULL, 0, NULL, 0), QZ_MISUSE);
    assert_string_equal(qz_script_report(NULL), "");
    assert_int_equal(qz_script_free(NULL), QZ_OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(calls_keep_state_and_survive_errors),
        cmocka_unit_test(boomerang_gives_the_value_of_its_outcome),
        cmocka_unit_test(tuples_enums_and_procedures_that_fail),
        cmocka_unit_test(optionals_lists_and_several_results),
        cmocka_unit_test(a_qalo_name_is_whatever_it_holds_now),
        cmocka_unit_test(one_buffer_names_several_procedures),
        cmocka_unit_test(run_gives_arguments_and_the_status),
        cmocka_unit_test(plain_c_functions),
        cmocka_unit_test(plain_c_functions_of_mixed_types),
        cmocka_unit_test(diagnostics_are_records),
        cmocka_unit_test(files_and_what_can_be_switched_off),
        cmocka_unit_test(wrong_names_types_and_counts),
        cmocka_unit_test(calls_in_the_wrong_order_or_on_nothing),
    };
    setenv("QZ_VERIFY", "1", true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
