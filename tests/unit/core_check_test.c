#include "tree_fixture.h"

#include "core/passes.h"

#define NODE(kind, type, ...) build_node(p, NODE_##kind, HERE, type, NODES(__VA_ARGS__))
#define LEAF(kind, type) build_node(p, NODE_##kind, HERE, type, NO_NODES)
#define ANY build_box(p, BOOL(true))

static const char COUNT[] = "wrong number of operands";
static const char OPERAND[] = "operand of the wrong type";
static const char TYPE[] = "has the wrong type";

static void assert_refused(Program *p, Form form, const char *rule) {
    const char *fault = core_check(p, form);
    if (!fault || !strstr(fault, rule)) fail_msg("wanted `%s`, got `%s`", rule, fault ? fault : "no fault");
}

static void refuses(Program *p, Node *body, const char *rule) {
    p->initialise->body = body;
    assert_refused(p, FORM_HIGH, rule);
}

static void refuses_low(Program *p, Node *body, const char *rule) {
    p->initialise->body = body;
    assert_refused(p, FORM_LOW, rule);
}

static Node *retyped(Node *node, const Type *type) {
    node->type = type;
    return node;
}

static void a_sound_program_passes_in_both_forms(void **state) {
    Program *p = *state;
    Variable *x = LOCAL(p->initialise, "x");
    Label *end = label_new(p);
    Node *body = BLOCK(IF(UNKNOWN, build_exit(p, HERE, end, INT(1)), NULL), DO(ADD, INT(2), RETURN(NULL)));
    p->initialise->body = BLOCK(LET(x, build_label(p, HERE, end, &type_int, body)), DO(PRINT, GET(x)));
    assert_sound(p, FORM_HIGH);
    assert_sound(p, FORM_LOW);
}

static void values_must_fit_their_types(void **state) {
    Program *p = *state;
    const Type *pair = type_tuple(&p->types, (const Type *[]){&type_int, &type_int}, 2);
    refuses(p, build_poison(p), "poisoned");
    refuses(p, build_integer(p, HERE, &type_bool, 2), "out of range");
    refuses(p, build_integer(p, HERE, &type_int32, 1LL << 31), "out of range");
    refuses(p, build_integer(p, HERE, &type_float, 1), TYPE);
    refuses(p, retyped(STRING("a"), &type_int), TYPE);
    refuses(p, NODE(FLOAT, &type_float, INT(1)), COUNT);
    refuses(p, NODE(LIST, type_list(&p->types, &type_int), INT(1), BOOL(true)), OPERAND);
    refuses(p, NODE(MAP, type_map(&p->types, &type_int, &type_bool), INT(1)), COUNT);
    refuses(p, NODE(MAP, type_map(&p->types, &type_int, &type_bool), INT(1), INT(1)), OPERAND);
    refuses(p, NODE(STRUCT, pair, INT(1)), COUNT);
    refuses(p, NODE(STRUCT, pair, INT(1), STRING("a")), OPERAND);
    refuses(p, NODE(ARRAY, &type_array, INT(1)), OPERAND);
    refuses(p, build_box(p, INT(1)), OPERAND);
    refuses(p, build_is(p, HERE, ANY, &type_int), TYPE);
    refuses(p, build_set_field(p, HERE, NODE(STRUCT, pair, INT(1), INT(2)), 0, INT(3)), OPERAND);

    Node *field = build_field(p, HERE, NODE(STRUCT, pair, INT(1), INT(2)), 1);
    field->index = 2;
    refuses(p, field, "field that is not there");
    Node *record = NODE(RECORD, &type_record, ANY, ANY);
    record->keys = (Text[]){text_of("k"), text_of("k")};
    refuses(p, record, "repeats a key");
}

static void operations_and_control_must_fit_their_types(void **state) {
    Program *p = *state;
    refuses(p, retyped(DO(ADD, INT(1), STRING("a")), &type_int), OPERAND);
    refuses(p, retyped(DO(ADD, INT(1), INT(2)), &type_float), TYPE);
    refuses(p, retyped(DO(ADD, INT(1), INT(2)), &type_never), TYPE);
    refuses(p, IF(INT(1), NOTHING, NULL), OPERAND);
    refuses(p, retyped(IF(UNKNOWN, INT(1), STRING("a")), &type_int), OPERAND);
    refuses(p, retyped(BLOCK(INT(1), STRING("a")), &type_int), TYPE);
    refuses(p, retyped(FOREVER(NOTHING), &type_void), TYPE);
    refuses(p, build_fail(p, HERE, QZ_FAULT_INDEX, NULL, NODES(STRING("a"))), OPERAND);
    refuses(p, build_apply(p, HERE, ANY, NODES(INT(1))), OPERAND);
    refuses(p, RETURN(INT(1)), "carries a value of the wrong type");

    Label *end = label_new(p);
    refuses(p, build_exit(p, HERE, end, NULL), "not within its label");
    refuses(p, build_label(p, HERE, end, &type_int, build_exit(p, HERE, end, NULL)), "carries a value");
    refuses(p, build_label(p, HERE, end, &type_void, build_label(p, HERE, end, &type_void, NOTHING)), "within itself");
    Node *shared = INT(1);
    refuses(p, DO(ADD, shared, shared), "two parents");
}

static void variables_must_be_in_scope(void **state) {
    Program *p = *state;
    Variable *x = LOCAL(p->initialise, "x");
    refuses(p, GET(x), "not in scope");
    refuses(p, BLOCK(LET(x, GET(x))), "not in scope");
    refuses(p, BLOCK(BLOCK(LET(x, INT(1))), GET(x)), "not in scope");
    refuses(p, IF(UNKNOWN, LET(x, INT(1)), GET(x)), "not in scope");
    refuses(p, BLOCK(LET(x, INT(1)), LET(x, INT(2))), "declared twice");
    refuses(p, BLOCK(LET(x, INT(1)), SET(x, STRING("a"))), OPERAND);
    refuses(p, BLOCK(LET(x, INT(1)), DO(PRINT, ADDRESS(x))), "not an argument");
    refuses(p, BLOCK(LET(LOCAL(procedure(p, "other"), "y"), INT(1))), "wrong owner");
    refuses(p, BLOCK(LET(GLOBAL("g"), INT(1))), "not a local");
}

static void calls_must_fit_their_functions(void **state) {
    Program *p = *state;
    Function *f = procedure(p, "f");
    Variable *g = GLOBAL("g");
    PARAMETER(f, "n");
    refuses(p, RUN(f), COUNT);
    refuses(p, CALL_OF(f, STRING("a")), OPERAND);
    refuses(p, CALL_OF(f, ADDRESS(g)), "must pass an address");
    refuses(p, build_call_value(p, HERE, build_function(p, HERE, f, function_type(p, f)), NO_NODES), COUNT);
    refuses(p, build_function(p, HERE, f, &type_closure), TYPE);

    Node *tail = CALL_OF(f, INT(1));
    tail->call.is_tail = true;
    refuses_low(p, tail, "not of type never");
    refuses_low(p, retyped(tail, &type_never), "cannot make one");
    p->functions.count--;
    refuses(p, CALL_OF(f, INT(1)), "does not have");
}

static void inner_functions_are_defined_once(void **state) {
    Program *p = *state;
    Function *inner = procedure(p, NULL);
    inner->parent = p->initialise;
    const Type *type = function_type(p, inner);
    refuses(p, RUN(inner), "one definition");
    refuses(p, BLOCK(build_function(p, HERE, inner, type), build_function(p, HERE, inner, type)), "one definition");

    Label *end = label_new(p);
    inner->body = build_exit(p, HERE, end, NULL);
    refuses(p, build_label(p, HERE, end, &type_void, build_function(p, HERE, inner, type)), "not within its label");
    Function *f = procedure(p, "f");
    PARAMETER(f, "n")->storage = STORAGE_REFERENCE;
    Variable *x = LOCAL(p->initialise, "x");
    inner->body = CALL_OF(f, ADDRESS(x));
    refuses(p, BLOCK(LET(x, INT(1)), build_function(p, HERE, inner, type)), "by reference");
    refuses_low(p, NOTHING, "a parent does not belong");
}

static void each_form_has_its_own_nodes(void **state) {
    Program *p = *state;
    refuses(p, NODE(UNBOX, &type_bool, ANY), "does not belong in this form");
    refuses_low(p, IS_SET(GLOBAL("g")), "does not belong in this form");
    refuses_low(p, NODE(UNBOX, &type_int, ANY), TYPE);
    refuses_low(p, NODE(CALL_CLOSURE, &type_any, ANY), OPERAND);

    Node *capture = NODE(CAPTURE, &type_int, LEAF(CLOSURE, &type_closure));
    capture->capture.layout = type_tuple(&p->types, NULL, 0);
    refuses_low(p, capture, "field that is not there");
    Node *closure = LEAF(CLOSURE, &type_closure);
    closure->closure.entry = procedure(p, "entry");
    refuses_low(p, closure, "does not take the closure");
    parameter_new(p, closure->closure.entry, "self", HERE, &type_closure);
    refuses_low(p, closure, "wrong convention");
}

static void functions_must_be_whole(void **state) {
    Program *p = *state;
    Function *f = function_new(p, "f", HERE, &type_int);
    assert_refused(p, FORM_HIGH, "not foreign");
    f->body = STRING("a");
    assert_refused(p, FORM_HIGH, "does not give the result");
    f->body = INT(1);
    f->linkage = LINKAGE_EXPORT;
    assert_refused(p, FORM_HIGH, "the C type is missing");
    p->main = procedure(p, "main");
    assert_refused(p, FORM_HIGH, "wrong signature");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        PROGRAM_TEST(a_sound_program_passes_in_both_forms),
        PROGRAM_TEST(values_must_fit_their_types),
        PROGRAM_TEST(operations_and_control_must_fit_their_types),
        PROGRAM_TEST(variables_must_be_in_scope),
        PROGRAM_TEST(calls_must_fit_their_functions),
        PROGRAM_TEST(inner_functions_are_defined_once),
        PROGRAM_TEST(each_form_has_its_own_nodes),
        PROGRAM_TEST(functions_must_be_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
