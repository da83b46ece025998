#include "tree_fixture.h"

#include "core/passes.h"

static void a_program_prints_whole(void **state) {
    Program *p = *state;
    Variable *total = GLOBAL("total");
    Function *twice = function_new(p, "twice", HERE, &type_int);
    Variable *n = PARAMETER(twice, "n");
    n->storage = STORAGE_REFERENCE;
    twice->body = DO(ADD, GET(n), GET(n));
    p->initialise->body = BLOCK(SET(total, INT(-4)), DO(PRINT, CALL_OF(twice, ADDRESS(total))));
    assert_string_equal(core_print(p).bytes, "global total.0:int\n"
                                             "\n"
                                             "function top.0():void initialise\n"
                                             "  (block\n"
                                             "    (set total.0 -4)\n"
                                             "    (print (call:int twice.1 (address:int total.0))))\n"
                                             "\n"
                                             "function twice.1(n.1:&int):int\n"
                                             "  (add:int n.1 n.1)\n");
}

static void literals_read_back_exactly(void **state) {
    Program *p = *state;
    p->initialise->body =
        build_tuple(p, HERE,
                    NODES(build_string(p, HERE, (Text){"a\"\n\0\x1b", 5}), BOOL(true), build_float(p, HERE, 2),
                          build_float(p, HERE, 0.1 + 0.2), build_integer(p, HERE, &type_int32, 7)));
    assert_prints(p, "\"a\\\"\\n\\x00\\x1b\" true 2.0 0.30000000000000004 7i32)");
}

static void a_long_chain_prints_in_linear_space(void **state) {
    Program *p = *state;
    Node *chain = INT(0);
    for (int i = 0; i < 2000; i++) chain = DO(ADD, chain, INT(1));
    p->initialise->body = chain;
    assert_in_range(core_print(p).size, 2000 * 10, 2000 * 200);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        PROGRAM_TEST(a_program_prints_whole),
        PROGRAM_TEST(literals_read_back_exactly),
        PROGRAM_TEST(a_long_chain_prints_in_linear_space),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
