// How tuples and enums come to be held, and the code that is written to compare them.
#include "tree_fixture.h"

#define TUPLE(...) \
    type_tuple(&p->types, (const Type *[]){__VA_ARGS__}, sizeof((const Type *[]){__VA_ARGS__}) / sizeof(Type *))
#define NIL(type) build_nil(p, HERE, type)

static void add_variant(Program *p, Type *owner, const Type *field) {
    Type *variant = type_add_variant(&p->types, owner, "V");
    if (field) VEC_PUSH(p->arena, &variant->fields, ((Field){"x", field}));
}

static Type *enum_of(Program *p, const Type *field) {
    Type *type = type_enum(&p->types, "E");
    add_variant(p, type, NULL);
    if (field) add_variant(p, type, field);
    return type;
}

static void only_the_enums_on_a_cycle_are_boxed(void **state) {
    Program *p = *state;
    Type *first = enum_of(p, NULL);
    Type *second = enum_of(p, type_optional(&p->types, first));
    const Type *pair = TUPLE(second, &type_int);
    add_variant(p, first, pair);
    Type *holder = enum_of(p, first);
    Type *through_list = enum_of(p, NULL);
    add_variant(p, through_list, type_list(&p->types, through_list));
    Type *numbers = enum_of(p, &type_float);
    global_new(p, "all", HERE, TUPLE(holder, through_list, numbers));
    pass_box_values(p);
    assert_true(first->is_boxed && second->is_boxed);
    assert_false(pair->is_boxed || holder->is_boxed || through_list->is_boxed);
    assert_true(type_has_pointers(holder) && type_has_pointers(through_list));
    assert_false(type_has_pointers(numbers));
}

static void doubling_is_boxed_before_it_grows(void **state) {
    Program *p = *state;
    const Type *levels[100] = {&type_int};
    for (size_t i = 1; i < COUNT_OF(levels); i++) levels[i] = TUPLE(levels[i - 1], levels[i - 1]);
    const Type *result = type_fallible(&p->types, levels[4]);
    global_new(p, "all", HERE, TUPLE(levels[99], result));
    pass_box_values(p);
    for (size_t i = 1; i < COUNT_OF(levels); i++) assert_int_equal(levels[i]->is_boxed, i % 5 == 0);
    assert_false(result->is_boxed);
}

static void a_struct_whose_identity_is_asked_stays_a_reference(void **state) {
    Program *p = *state;
    Type *types[] = {type_struct(&p->types, "Asked"), type_struct(&p->types, "Free")};
    Node *made[2];
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        const Type *field = TUPLE(&type_int, enum_of(p, &type_int));
        VEC_PUSH(p->arena, &types[i]->fields, ((Field){"x", field}));
        made[i] = build_node(p, NODE_STRUCT, HERE, types[i], NODES(NIL(field)));
    }
    p->initialise->body = BLOCK(DO(IDENTICAL, made[0], NIL(types[0])), made[1]);
    pass_place_structs(p);
    assert_false(types[0]->is_in_place);
    assert_true(types[1]->is_in_place);
}

static void each_type_gets_one_comparison(void **state) {
    Program *p = *state;
    Type *chain = enum_of(p, NULL);
    add_variant(p, chain, chain);
    const Type *list = type_list(&p->types, chain);
    p->initialise->body = BLOCK(DO(EQUAL_CONTENTS, NIL(list), NIL(list)), DO(EQUAL_CONTENTS, NIL(chain), NIL(chain)));
    pass_derive(p);
    assert_int_equal(p->functions.count, 3);
    assert_sound(p, FORM_LOW);
    assert_prints(p, "(switch:bool 1->0");
    assert_prints(p, "(call EQUAL_CONTENTS.E.2 tail");
}

static void a_comparison_that_is_never_reached_gets_none(void **state) {
    Program *p = *state;
    const Type *pair = TUPLE(&type_int, &type_int);
    p->initialise->body = DO(LESS, NIL(pair), IF(BOOL(true), RETURN(NULL), NIL(pair)));
    pass_prune(p);
    pass_derive(p);
    assert_int_equal(p->functions.count, 1);
}

static void assert_refused(Program *p, Node *body, const char *words) {
    p->initialise->body = body;
    const char *fault = core_check(p, FORM_HIGH);
    assert_non_null(fault);
    assert_non_null(strstr(fault, words));
}

static void the_checker_knows_switches_and_variants(void **state) {
    Program *p = *state;
    Case cases[] = {{1, 0}, {1, 1}};
    assert_refused(p, build_switch(p, HERE, INT(1), (Cases){cases, 2, 2}, NODES(NOTHING, NOTHING)), "repeats a case");
    assert_refused(p, build_switch(p, HERE, INT(1), (Cases){cases + 1, 1, 1}, NODES(NOTHING)), "an arm that is not");
    const Type *type = enum_of(p, &type_int);
    assert_refused(p, build_variant(p, NULL, HERE, type, 1, NODES(BOOL(true)), NULL), "operand of the wrong type");
    assert_refused(p, build_variant(p, NULL, HERE, type, 2, NO_NODES, NULL), "a variant that is not");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        PROGRAM_TEST(only_the_enums_on_a_cycle_are_boxed),
        PROGRAM_TEST(doubling_is_boxed_before_it_grows),
        PROGRAM_TEST(a_struct_whose_identity_is_asked_stays_a_reference),
        PROGRAM_TEST(each_type_gets_one_comparison),
        PROGRAM_TEST(a_comparison_that_is_never_reached_gets_none),
        PROGRAM_TEST(the_checker_knows_switches_and_variants),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
