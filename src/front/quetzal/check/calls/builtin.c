// The built-in procedures. Nearly all are one operation of core/op.def, whose signature there does the type checking.
#include "front/quetzal/check/calls/call.h"

#include <string.h>

// What a form does beyond its operation.
typedef enum {
    PLAIN,
    ON_INTS,      // The operation takes floats too, but the built-in does not.
    NARROWER,     // The operation takes bytes or C pointers too, but the built-in does not.
    FAILURE,      // It takes what the operation does, and is the error of a fallible procedure.
    LINE,         // A line end follows.
    EMPTY_LINE,   // It takes nothing, and prints a line end.
    ASSERTION,    // It fails if the operation gives true.
    FROM_CONTEXT, // The list that the context wants is the context of its first argument.
    ON_C_MEMORY,  // A host that forbids `extern` forbids this too.
} Manner;

// One way to call a built-in. The number of arguments and the type of the first choose among the forms of one name,
// which stand together.
struct BuiltinForm {
    const char *name;
    const char *signature; // For help lines.
    Op op;
    Manner manner;
};

// How many rows at the head of `forms` the first edition has, and how many no program can replace.
enum { FIRST_EDITION_COUNT = 4, FIXED_COUNT = 6 };

static const BuiltinForm forms[] = {
    // The first edition's, and the two whose names are keywords. A program cannot define its own version of these.
    {"suma", "(a int, b int) int", OP_ADD, ON_INTS},
    {"sub", "(a int, b int) int", OP_SUBTRACT, ON_INTS},
    {"mult", "(a int, b int) int", OP_MULTIPLY, ON_INTS},
    {"print", "(x)", OP_PRINT, PLAIN},
    {"int", "(f float) int", OP_TO_INT, PLAIN},
    {"float", "(i int) float", OP_TO_FLOAT, ON_INTS},

    {"println", "(x)", OP_PRINT, LINE},
    {"println", "()", OP_PRINT, EMPTY_LINE},
    {"eprintln", "(x)", OP_EPRINTLN, PLAIN},
    {"str", "(x) string", OP_STR, PLAIN},
    {"fixed", "(f float, digits int) string", OP_FIXED, PLAIN},

    {"abs", "(x int|float) int|float", OP_ABS, PLAIN},
    {"min", "(a int|float, b) int|float", OP_MIN, PLAIN},
    {"max", "(a int|float, b) int|float", OP_MAX, PLAIN},
    {"sqrt", "(f float) float", OP_SQRT, PLAIN},
    {"pow", "(base float, power float) float", OP_POW, PLAIN},
    {"exp", "(f float) float", OP_EXP, PLAIN},
    {"log", "(f float) float", OP_LOG, PLAIN},
    {"sin", "(f float) float", OP_SIN, PLAIN},
    {"cos", "(f float) float", OP_COS, PLAIN},
    {"floor", "(f float) float", OP_FLOOR, PLAIN},
    {"ceil", "(f float) float", OP_CEIL, PLAIN},
    {"parse_int", "(s string) int?", OP_PARSE_INT, PLAIN},
    {"parse_float", "(s string) float?", OP_PARSE_FLOAT, PLAIN},

    {"len", "(s string) int", OP_STRING_LENGTH, PLAIN},
    {"len", "(xs [T]) int", OP_LIST_LENGTH, PLAIN},
    {"len", "(m [K: V]) int", OP_MAP_LENGTH, PLAIN},
    {"slice", "(s string, from int, to int) string", OP_STRING_SLICE, PLAIN},
    {"slice", "(xs [T], from int, to int) [T]", OP_LIST_SLICE, PLAIN},
    {"remove", "(xs [T], i int)", OP_LIST_REMOVE, NARROWER},
    {"remove", "(m [K: V], k K)", OP_MAP_REMOVE, PLAIN},

    {"find", "(s string, part string) int?", OP_STRING_FIND, PLAIN},
    {"starts_with", "(s string, part string) bool", OP_STARTS_WITH, PLAIN},
    {"ends_with", "(s string, part string) bool", OP_ENDS_WITH, PLAIN},
    {"split", "(s string, sep string) [string]", OP_SPLIT, PLAIN},
    {"fields", "(s string) [string]", OP_FIELDS, PLAIN},
    {"join", "(parts [string], sep string) string", OP_JOIN, PLAIN},
    {"trim", "(s string) string", OP_TRIM, PLAIN},
    {"replace", "(s string, old string, new string) string", OP_REPLACE, PLAIN},
    {"upper", "(s string) string", OP_UPPER, PLAIN},
    {"lower", "(s string) string", OP_LOWER, PLAIN},
    {"ord", "(s string) int", OP_ORD, PLAIN},
    {"chr", "(i int) string", OP_CHR, PLAIN},

    {"push", "(xs [T], x T)", OP_LIST_PUSH, PLAIN},
    {"pop", "(xs [T]) T?", OP_LIST_POP, PLAIN},
    {"insert", "(xs [T], i int, x T)", OP_LIST_INSERT, NARROWER},
    {"repeat", "(x T, n int) [T]", OP_LIST_REPEAT, FROM_CONTEXT},
    {"sort", "(xs [int|float|string])", OP_LIST_SORT, PLAIN},
    {"sort", "(xs [T], less proc(T, T) bool)", OP_LIST_SORT_BY, NARROWER},

    {"get", "(m [K: V], k K) V?", OP_MAP_GET, PLAIN},
    {"has", "(m [K: V], k K) bool", OP_MAP_HAS, PLAIN},
    {"keys", "(m [K: V]) [K]", OP_MAP_KEYS, PLAIN},

    {"bytes", "(n int) bytes", OP_BYTES_NEW, PLAIN},
    {"bytes", "(s string) bytes", OP_BYTES_OF_STRING, PLAIN},
    {"decode", "(b bytes) string", OP_BYTES_DECODE, PLAIN},
    {"byte_len", "(s string) int", OP_STRING_SIZE, PLAIN},
    {"byte_at", "(s string, i int) int", OP_STRING_BYTE_AT, PLAIN},
    {"reserve", "(xs [T]|bytes, n int)", OP_LIST_RESERVE, PLAIN},
    {"same", "(a list|map|struct|bytes, b) bool", OP_IDENTICAL, NARROWER},

    {"c_bytes", "(p c_ptr, n int) bytes", OP_C_BYTES, ON_C_MEMORY},
    {"c_string", "(p c_ptr) string", OP_C_STRING, ON_C_MEMORY},

    {"flush", "()", OP_FLUSH, PLAIN},
    {"args", "() [string]", OP_ARGS, PLAIN},
    {"env", "(name string) string?", OP_ENV, PLAIN},
    {"read_line", "() string?", OP_READ_LINE, PLAIN},
    {"read_file", "(path string) string?", OP_READ_FILE, PLAIN},
    {"write_file", "(path string, text string) bool", OP_WRITE_FILE, PLAIN},
    {"clock", "() float", OP_CLOCK, PLAIN},
    {"exit", "(status int)", OP_EXIT, PLAIN},
    {"panic", "(message string)", OP_PANIC, PLAIN},
    {"assert", "(condition bool)", OP_NOT, ASSERTION},
    {"error", "(message string)", OP_PANIC, FAILURE},
    {0},
};

// What only the standard modules can call. These may trust their arguments, and may change with any release.
static const BuiltinForm primitives[] = {
    {"character_from", "(s string, byte_offset int) string", OP_STRING_CHARACTER_FROM, PLAIN},
#define INLINE(name, spelling, operands, result) {spelling, "(" operands ")", OP_##name, PLAIN},
#define PRIMITIVE(name, spelling, operands, result, ...) INLINE(name, spelling, operands, result)
#include "runtime/library/primitives.def"
#undef INLINE
#undef PRIMITIVE
    {0},
};

// The table ---------------------------------------------------------------------------------------------------------

static const BuiltinForm *find_in(const BuiltinForm *form, const char *name) {
    for (; form->name; form++)
        if (form->name[0] == name[0] && strcmp(form->name, name) == 0) return form;
    return NULL;
}

const BuiltinForm *quetzal_find_builtin(Checker *c, const char *name) {
    const BuiltinForm *form = find_in(forms, name);
    return form || !c->module->file->source->is_carried ? form : find_in(primitives, name);
}

static const BuiltinForm *next_form(const BuiltinForm *form) {
    return form[1].name && strcmp(form[1].name, form->name) == 0 ? form + 1 : NULL;
}

static bool is_available(const Checker *c, const BuiltinForm *form) {
    return !c->module->file->is_first_edition || form < forms + FIRST_EDITION_COUNT;
}

bool quetzal_builtin_is_fixed(Checker *c, const char *name) {
    const BuiltinForm *form = find_in(forms, name);
    return form && form < forms + FIXED_COUNT && is_available(c, form);
}

void quetzal_suggest_builtins(Checker *c, Suggestion *suggestion) {
    for (const BuiltinForm *form = forms; form->name && is_available(c, form); form++)
        if (!suggest_consider(suggestion, text_of(form->name))) return;
}

static uint32_t arity_of(const BuiltinForm *form) {
    return form->manner == EMPTY_LINE ? 0 : op_arity(form->op);
}

// The first form from `form` on that takes so many arguments, or NULL.
static const BuiltinForm *form_taking(const BuiltinForm *form, uint32_t count) {
    while (form && arity_of(form) != count) form = next_form(form);
    return form;
}

// NULL if the form leaves a choice.
static const Type *operand_type(Checker *c, const BuiltinForm *form, const Type *const *earlier, uint32_t index) {
    return form->manner == ON_INTS ? &type_int : op_operand_type(&c->program->types, form->op, earlier, index);
}

static bool takes_first(Checker *c, const BuiltinForm *form, const Type *first) {
    if (form->manner == NARROWER && first == (form->op == OP_IDENTICAL ? &type_pointer : &type_bytes)) return false;
    const Type *types[OP_MAX_OPERANDS] = {first};
    for (uint32_t i = 1; i < arity_of(form); i++) {
        types[i] = operand_type(c, form, types, i);
        if (!types[i]) return false;
    }
    return op_result_type(&c->program->types, form->op, types, arity_of(form)) != NULL;
}

// The recorder ------------------------------------------------------------------------------------------------------

static Name describe(Checker *c, const BuiltinForm *first) {
    Name name = {.text = first->name};
    if (recorder_entity(c->job->recorder, name)->forms.count) return name;
    for (const BuiltinForm *form = first; form; form = next_form(form))
        recorder_declare(c->job->recorder, ENTITY_FUNCTION, name,
                         text_format(c->arena, "proc %s%s", form->name, form->signature));
    return name;
}

void quetzal_record_builtin(Checker *c, Name use, bool has_receiver) {
    const BuiltinForm *form = c->job->recorder ? quetzal_find_builtin(c, use.text) : NULL;
    if (form) recorder_use(c->job->recorder, use.span, describe(c, form))->has_receiver = has_receiver;
}

void quetzal_offer_builtins(Checker *c, const Type *receiver) {
    for (const BuiltinForm *form = forms; form->name && is_available(c, form); form++)
        if (!receiver || (arity_of(form) && takes_first(c, form, receiver)))
            recorder_offer(c->job->recorder, describe(c, find_in(forms, form->name)));
}

// Errors ------------------------------------------------------------------------------------------------------------

static void help_with_forms(Checker *c, Diagnostic *error, const BuiltinForm *first) {
    Buffer out = {.arena = c->arena};
    for (const BuiltinForm *form = first; form; form = next_form(form))
        buffer_format(&out, "%s`%s%s`", form == first ? "" : ", ", form->name, form->signature);
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_CALL_IT_AS, buffer_text(&out).bytes));
}

static Node *refuse_count(Checker *c, const Call *call, const BuiltinForm *first) {
    uint32_t given = call->count;
    const BuiltinForm *nearest = first;
    for (const BuiltinForm *form = first; form; form = next_form(form))
        if (arity_of(form) > arity_of(nearest) && arity_of(form) < given) nearest = form;
    Diagnostic *error =
        report_argument_count(c->diagnostics, call->span, first->name, arity_of(nearest), given, (Span){0});
    if (given > 1 && (first->op == OP_PRINT || first->op == OP_EPRINTLN) && !c->module->file->is_first_edition)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_INTERPOLATE_THEM, first->name));
    else
        help_with_forms(c, error, first);
    return quetzal_give_up_call(c, call, 0);
}

static void refuse_first(Checker *c, const Call *call, const Type *type, const BuiltinForm *first) {
    const Expr *argument = call->arguments[0].value;
    Message message = MESSAGE(MSG_QUETZAL_BAD_OPERAND, first->name, quetzal_type_name(c, type));
    Diagnostic *error = diag_report(c->diagnostics, call->receiver ? call->span : argument->span, message);
    bool is_conversion = first->op == OP_TO_INT || first->op == OP_TO_FLOAT;
    const Type *goal = first->op == OP_TO_INT ? &type_int : &type_float;
    if (is_conversion && type == goal)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_NEEDS_NO_CONVERSION, type->name));
    else if (!quetzal_help_unwrap(c, error, argument, type) &&
             !(is_conversion && quetzal_help_rewrite(c, error, argument, type, goal)))
        help_with_forms(c, error, first);
}

// Calls -------------------------------------------------------------------------------------------------------------

// Checks an argument whose type is settled. A mismatch that gets no better help shows how the built-in is called.
static Node *check_argument(Checker *c, const Expr *argument, const Expected *expected, const BuiltinForm *form) {
    Node *value = quetzal_value(c, argument, expected);
    uint32_t earlier_errors = c->diagnostics->error_count;
    Node *converted = quetzal_convert(c, value, argument, expected);
    if (c->diagnostics->error_count > earlier_errors && !VEC_LAST(c->diagnostics->items)->help)
        help_with_forms(c, VEC_LAST(c->diagnostics->items), form);
    return converted;
}

static Node *check_first_argument(Checker *c, const Expr *argument, const BuiltinForm *form, const Expected *context) {
    const Type *list = form->manner == FROM_CONTEXT ? quetzal_wanted(context, TYPE_LIST) : NULL;
    if (list) {
        Expected element = quetzal_part_of(context, list == &type_poison ? list : list->element);
        return check_argument(c, argument, &element, form);
    }
    bool has_choice = form_taking(next_form(form), arity_of(form)) || form->op == OP_TO_INT || form->op == OP_TO_FLOAT;
    Expected expected = {.type = has_choice ? NULL : operand_type(c, form, NULL, 0)};
    return expected.type ? check_argument(c, argument, &expected, form) : quetzal_value(c, argument, NULL);
}

static Node *lower(Checker *c, Span span, const BuiltinForm *form, Nodes operands) {
    Program *program = c->program;
    switch (form->manner) {
    case LINE: return build_print_line(program, span, operands.items[0]);
    case EMPTY_LINE: return build_op(program, span, form->op, NODES(build_string(program, span, text_of("\n"))));
    case ASSERTION:
        return build_if(program, span, build_op(program, span, form->op, operands),
                        build_fail(program, span, QZ_FAULT_ASSERTION, NULL, NO_NODES), NULL);
    case FAILURE: return quetzal_error(c, span, operands.items[0]);
    case ON_C_MEMORY:
        if (c->job->forbid_extern) diag_report(c->diagnostics, span, MESSAGE(MSG_QUETZAL_FORBIDDEN, form->name));
        break;
    case PLAIN:
    case NARROWER:
    case ON_INTS:
    case FROM_CONTEXT: break;
    }
    return build_op(program, span, form->op, operands);
}

// The first argument is checked, and has chosen the form.
static Node *finish_call(Checker *c, const Call *call, const BuiltinForm *form, Node *first) {
    Node *operands[OP_MAX_OPERANDS] = {first};
    const Type *types[OP_MAX_OPERANDS] = {first->type};
    uint32_t count = call->count;
    for (uint32_t i = 1; i < count; i++) {
        types[i] = operand_type(c, form, types, i);
        // In a signature of op.def, only a small letter is a type that no other operand decides.
        bool follows_first = op_info(form->op)->operands[i] < 'a' && form->manner != ON_INTS;
        Expected expected =
            follows_first ? quetzal_like(types[i], call->arguments[0].value, first) : (Expected){.type = types[i]};
        operands[i] = check_argument(c, call->arguments[i].value, &expected, form);
    }
    return lower(c, call->span, form, (Nodes){operands, count, count});
}

Node *quetzal_call_builtin(Checker *c, const Call *call, const BuiltinForm *first, const Expected *context) {
    uint32_t count = call->count;
    if (!is_available(c, first)) {
        quetzal_refuse(c, call->name.span, MESSAGE(MSG_QUETZAL_LATER_BUILTIN, first->name),
                       MESSAGE(MSG_QUETZAL_USE_EDITION_2));
        return quetzal_give_up_call(c, call, 0);
    }
    const BuiltinForm *form = form_taking(first, count);
    if (!form) return refuse_count(c, call, first);
    if (!quetzal_check_unlabelled(c, call)) return quetzal_give_up_call(c, call, 0);
    if (!count) return lower(c, call->span, form, NO_NODES);

    const Expr *argument = call->arguments[0].value;
    bool is_comparison = argument->kind == EXPR_BINARY && argument->operation.sign->level == LEVEL_COMPARISON;
    if (form->manner == ASSERTION && is_comparison && !call->receiver)
        return quetzal_assert_comparison(c, call->span, argument);
    Node *value = call->receiver ? call->receiver : check_first_argument(c, argument, form, context);
    if (value->type == &type_poison) return quetzal_give_up_call(c, call, 1);
    while (form && !takes_first(c, form, value->type)) form = form_taking(next_form(form), count);
    if (form) return finish_call(c, call, form, value);
    refuse_first(c, call, value->type, first);
    return quetzal_give_up_call(c, call, 1);
}
