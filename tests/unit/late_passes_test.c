// The passes that work on the low form.

#include "tree_fixture.h"

#include "core/passes/outline/outline.h"

static const PassOptions CLOSED = {.optimise = true}, OPEN = {.optimise = true, .is_open = true};

static Variable *reference(Program *p, Function *function) {
    Variable *parameter = PARAMETER(function, "r");
    parameter->storage = STORAGE_REFERENCE;
    return parameter;
}

static Node *repeated(Program *p, const Node *statement, uint32_t count) {
    Nodes statements = {0};
    for (uint32_t i = 0; i < count; i++) VEC_PUSH(p->arena, &statements, node_copy(p, statement));
    return build_statements(p, HERE, statements);
}

static void dead_code_is_pruned(void **state) {
    Program *p = *state;
    Function *used = procedure(p, "used"), *unused = procedure(p, "unused"), *named = procedure(p, "named");
    VEC_PUSH(p->arena, &p->named_functions, named);
    p->initialise->body = BLOCK(IF(BOOL(false), RUN(unused), RUN(used)), RETURN(NULL), RUN(unused));
    pass_prune(p);
    assert_prints(p, "(block\n    (call used.1)\n    (return))");
    pass_drop_unreachable(p, OPEN);
    assert_int_equal(p->functions.count, 3);
    pass_drop_unreachable(p, CLOSED);
    assert_int_equal(p->functions.count, 2);
    assert_sound(p, FORM_LOW);
}

static void a_reference_stays_if_it_is_written_or_aliased(void **state) {
    Program *p = *state;
    Function *writer = procedure(p, "writer"), *relay = procedure(p, "relay");
    Variable *written = reference(p, writer), *aliased = reference(p, writer), *apart = reference(p, writer);
    Variable *relayed = reference(p, relay), *read = reference(p, relay);
    writer->body = SET(written, DO(ADD, GET(aliased), GET(apart)));
    relay->body = CALL_OF(writer, ADDRESS(relayed), ADDRESS(relayed), ADDRESS(read));
    Variable *x = LOCAL(p->initialise, "x"), *y = LOCAL(p->initialise, "y");
    p->initialise->body = BLOCK(LET(x, INT(1)), LET(y, INT(2)), CALL_OF(relay, ADDRESS(x), ADDRESS(y)));
    pass_demote_references(p);
    assert_sound(p, FORM_LOW);
    assert_true(written->storage == STORAGE_REFERENCE && relayed->storage == STORAGE_REFERENCE);
    assert_int_equal(aliased->storage, STORAGE_REFERENCE);
    assert_true(apart->storage == STORAGE_LOCAL && read->storage == STORAGE_LOCAL);
}

static void a_reference_stays_if_its_global_can_change_during_the_call(void **state) {
    Program *p = *state;
    Variable *counter = GLOBAL("counter"), *limit = GLOBAL("limit");
    Function *bump = procedure(p, "bump"), *busy = procedure(p, "busy"), *idle = procedure(p, "idle");
    Variable *changing = reference(p, busy), *steady = reference(p, busy), *watched = reference(p, idle);
    bump->body = SET(counter, INT(1));
    busy->body = RUN(bump);
    p->initialise->body =
        BLOCK(SET(limit, INT(9)), CALL_OF(busy, ADDRESS(counter), ADDRESS(limit)), CALL_OF(idle, ADDRESS(counter)));
    pass_demote_references(p);
    assert_int_equal(changing->storage, STORAGE_REFERENCE);
    assert_true(steady->storage == STORAGE_LOCAL && watched->storage == STORAGE_LOCAL);
}

static void a_demoted_argument_is_read_after_the_later_ones(void **state) {
    Program *p = *state;
    Variable *g = GLOBAL("g");
    Function *f = procedure(p, "f"), *next = function_new(p, "next", HERE, &type_int);
    reference(p, f);
    PARAMETER(f, "n");
    next->body = BLOCK(SET(g, INT(1)), INT(2));
    p->initialise->body = CALL_OF(f, ADDRESS(g), RUN(next));
    pass_demote_references(p);
    assert_prints(p, "(let t.3:int (call:int next.2))\n    (call f.1 g.0 t.3)");
}

static void constant_globals_fold_and_private_ones_become_locals(void **state) {
    Program *p = *state;
    Variable *side = GLOBAL("side"), *area = GLOBAL("area"), *early = GLOBAL("early"), *own = GLOBAL("own");
    Function *show = procedure(p, "show"), *peek = procedure(p, "peek");
    show->body = DO(PRINT, GET(area));
    peek->body = DO(PRINT, GET(early));
    p->initialise->body = BLOCK(SET(side, INT(0)), SET(area, INT(0)), SET(early, INT(0)), RUN(peek), SET(side, INT(6)),
                                SET(area, DO(MULTIPLY, GET(side), GET(side))), SET(early, INT(1)), RUN(show),
                                SET(own, INT(1)), SET(own, DO(ADD, GET(own), INT(1))));
    pass_fold_globals(p, CLOSED);
    pass_localise_globals(p);
    assert_sound(p, FORM_LOW);
    assert_prints(p, "(print 36)");
    assert_prints(p, "(print early.2)");
    assert_int_equal(p->globals.count, 1);
    assert_ptr_equal(own->owner, p->initialise);
}

static void a_global_that_a_host_can_see_stays(void **state) {
    Program *p = *state;
    Variable *g = GLOBAL("g");
    VEC_PUSH(p->arena, &p->named_globals, g);
    p->initialise->body = BLOCK(SET(g, INT(0)), SET(g, INT(1)));
    passes_run(p, OPEN);
    assert_int_equal(p->globals.count, 1);
    assert_int_equal(count_nodes(p, NODE_SET), 2);
}

static void recursion_and_calls_of_values_check_the_stack(void **state) {
    Program *p = *state;
    Function *a = procedure(p, "a"), *b = procedure(p, "b"), *leaf = procedure(p, "leaf");
    Variable *value = global_new(p, "value", HERE, function_type(p, leaf));
    Node *to_b = RUN(b), *to_a = RUN(a), *to_leaf = RUN(leaf), *entry = RUN(a);
    Node *indirect = build_call_value(p, HERE, GET(value), NO_NODES);
    a->body = BLOCK(to_b, to_leaf);
    b->body = BLOCK(to_a, indirect);
    p->initialise->body = entry;
    pass_place_stack_checks(p);
    assert_true(to_a->call.checks_stack && to_b->call.checks_stack && indirect->call.checks_stack);
    assert_false(to_leaf->call.checks_stack || entry->call.checks_stack);
}

static void the_caller_checks_for_a_tail_call_of_a_value(void **state) {
    Program *p = *state;
    Function *jumper = procedure(p, "jumper");
    Node *callee = GET(global_new(p, "value", HERE, &type_closure));
    jumper->body = build_node(p, NODE_CALL_CLOSURE, HERE, &type_never, NODES(callee));
    jumper->body->call.is_tail = true;
    p->initialise->body = RUN(jumper);
    pass_place_stack_checks(p);
    assert_false(jumper->body->call.checks_stack);
    assert_true(p->initialise->body->call.checks_stack);
}

static void a_tall_chain_checks_now_and_then(void **state) {
    Program *p = *state;
    Function *caller = p->initialise;
    for (int i = 0; i < 5000; i++) {
        Function *callee = procedure(p, NULL);
        caller->body = RUN(callee);
        caller = callee;
    }
    pass_place_stack_checks(p);
    uint32_t checks = 0;
    VEC_EACH (i, p->functions) checks += p->functions.items[i]->body->call.checks_stack;
    assert_in_range(checks, 5, 50);
}

static void assert_outlined(Program *p) {
    pass_outline(p);
    assert_sound(p, FORM_LOW);
    assert_true(p->functions.count > 5);
    VEC_EACH (i, p->functions) assert_in_range(node_size(p->functions.items[i]->body), 1, 3 * PIECE_SIZE);
}

static void a_giant_block_is_cut_with_its_jumps_and_references(void **state) {
    Program *p = *state;
    Function *giant = function_new(p, "giant", HERE, &type_int), *bump = procedure(p, "bump");
    Variable *r = reference(p, giant), *x = LOCAL(giant, "x"), *bumped = reference(p, bump);
    bump->body = SET(bumped, INT(1));
    Label *end = label_new(p);
    Node *statement = BLOCK(IF(UNKNOWN, RETURN(GET(x)), NULL), IF(UNKNOWN, build_exit(p, HERE, end, NULL), NULL),
                            CALL_OF(bump, ADDRESS(x)), SET(r, GET(x)));
    giant->body =
        BLOCK(LET(x, INT(0)), build_label(p, HERE, end, &type_void, FOREVER(repeated(p, statement, 400))), GET(x));
    assert_outlined(p);
}

static void chains_and_wide_literals_are_cut(void **state) {
    Program *p = *state;
    Variable *x = LOCAL(p->initialise, "x");
    Node *sum = GET(x), *choice = INT(0);
    Nodes items = {0};
    for (int i = 0; i < 2000; i++) {
        sum = DO(ADD, sum, GET(x));
        choice = IF(UNKNOWN, GET(x), choice);
        VEC_PUSH(p->arena, &items, GET(x));
    }
    Node *list = build_node(p, NODE_LIST, HERE, type_list(&p->types, &type_int), items);
    p->initialise->body = BLOCK(LET(x, INT(1)), DO(PRINT, sum), DO(PRINT, choice), DO(PRINT, list));
    assert_outlined(p);
}

static void each_piece_within_a_try_has_its_own(void **state) {
    Program *p = *state;
    Node *failure = IF(UNKNOWN, build_fail(p, HERE, QZ_FAULT_ASSERTION, NULL, NO_NODES), NULL);
    p->initialise->body = DO(PRINT, build_try(p, HERE, BLOCK(repeated(p, failure, 1000), INT(1)), INT(2)));
    assert_outlined(p);
    assert_int_equal(count_nodes(p, NODE_TRY), p->functions.count);
}

static void a_loop_in_a_giant_stays_whole_hot_and_out_of_the_frame(void **state) {
    Program *p = *state;
    Variable *x = LOCAL(p->initialise, "x");
    Label *end = label_new(p);
    Node *step = SET(x, DO(ADD, GET(x), INT(1)));
    Node *loop = build_loop(p, HERE, (Loop){.on_break = end, .condition = UNKNOWN, .body = repeated(p, step, 20)});
    p->initialise->body = BLOCK(LET(x, INT(0)), repeated(p, step, 1000), loop, repeated(p, step, 1000));
    assert_outlined(p);
    Tally fields = {NODE_FIELD, 0};
    walk_tree(loop, tally_node, &fields);
    assert_int_equal(fields.count, 0);
    assert_true(node_is_larger(loop, 80));

    pass_hint_effort(p);
    VEC_EACH (i, p->functions) {
        Tally loops = {NODE_LOOP, 0};
        walk_tree(p->functions.items[i]->body, tally_node, &loops);
        assert_int_equal(p->functions.items[i]->is_cold, !loops.count);
    }
}

static void only_what_runs_seldom_in_a_large_program_is_cold(void **state) {
    Program *p = *state;
    Function *seldom = procedure(p, "seldom"), *often = procedure(p, "often"), *below = procedure(p, "below");
    often->body = RUN(below);
    p->initialise->body = BLOCK(RUN(seldom), RUN(seldom), FOREVER(RUN(often)));
    pass_hint_effort(p);
    assert_false(seldom->is_cold);
    seldom->body = repeated(p, DO(PRINT, INT(1)), 2000);
    pass_hint_effort(p);
    assert_true(seldom->is_cold);
    assert_false(often->is_cold || below->is_cold);
}

static void a_large_program_with_no_loop_is_cold_throughout(void **state) {
    Program *p = *state;
    Function *helper = procedure(p, "helper");
    p->initialise->body = BLOCK(repeated(p, RUN(helper), 2 * GIANT_SIZE), RETURN(NULL));
    passes_run(p, CLOSED);
    VEC_EACH (i, p->functions) assert_true(p->functions.items[i]->is_cold);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        PROGRAM_TEST(dead_code_is_pruned),
        PROGRAM_TEST(a_reference_stays_if_it_is_written_or_aliased),
        PROGRAM_TEST(a_reference_stays_if_its_global_can_change_during_the_call),
        PROGRAM_TEST(a_demoted_argument_is_read_after_the_later_ones),
        PROGRAM_TEST(constant_globals_fold_and_private_ones_become_locals),
        PROGRAM_TEST(a_global_that_a_host_can_see_stays),
        PROGRAM_TEST(recursion_and_calls_of_values_check_the_stack),
        PROGRAM_TEST(the_caller_checks_for_a_tail_call_of_a_value),
        PROGRAM_TEST(a_tall_chain_checks_now_and_then),
        PROGRAM_TEST(a_giant_block_is_cut_with_its_jumps_and_references),
        PROGRAM_TEST(chains_and_wide_literals_are_cut),
        PROGRAM_TEST(each_piece_within_a_try_has_its_own),
        PROGRAM_TEST(a_loop_in_a_giant_stays_whole_hot_and_out_of_the_frame),
        PROGRAM_TEST(a_large_program_with_no_loop_is_cold_throughout),
        PROGRAM_TEST(only_what_runs_seldom_in_a_large_program_is_cold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
