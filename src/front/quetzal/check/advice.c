// Works out what the writer of a wrong program probably meant: another name, or a conversion.
#include "front/parser.h"
#include "front/quetzal/check/checker.h"

#include <string.h>

void quetzal_help(Checker *c, Diagnostic *error, Message help) {
    diag_help(c->diagnostics, error, help);
}

Node *quetzal_refuse(Checker *c, Span span, Message message, Message help) {
    quetzal_help(c, diag_report(c->diagnostics, span, message), help);
    return build_poison(c->program);
}

const char *quetzal_text(Checker *c, Span span) {
    return quetzal_excerpt(c->arena, c->module->file->source, span);
}

const char *quetzal_callee_text(Checker *c, const Expr *call) {
    const Expr *callee = call->call.callee;
    return callee->kind == EXPR_NAME ? callee->name : quetzal_text(c, callee->span);
}

// Names from other languages ----------------------------------------------------------------------------------------

typedef struct {
    const char *theirs; // Each between spaces.
    const char *ours;
} Synonyms;

static const Synonyms foreign_values[] = {
    {" null NULL None none nullptr undefined Nil ", "nil"},
    {" True TRUE ", "true"},
    {" False FALSE ", "false"},
    {" fmt console System std io ", "println(...)"},
    {" Math math ", "sqrt(x), pow(x, y), abs(x)"},
    {" argv ", "args()"},
    {0},
};

static const Synonyms foreign_procedures[] = {
    {" printf puts echo writeln Println Printf log_line sprintf format ", "println(\"n = \\(n)\")"},
    {" length size count Len strlen ", "len(x)"},
    {" append add push_back ", "push(xs, x)"},
    {" to_string toString itoa String ", "str(x)"},
    {" atoi parseInt to_int ", "parse_int(s)"},
    {" atof parseFloat to_float ", "parse_float(s)"},
    {" input readline readLine gets scanf ", "read_line()"},
    {" substr substring ", "slice(s, from, to)"},
    {" index indexOf index_of ", "find(s, part)"},
    {" contains includes ", "has(m, key)`, `find(s, part) != nil"},
    {" containsKey contains_key has_key ", "has(m, key)"},
    {" delete del erase ", "remove(m, key)"},
    {" strip ", "trim(s)"},
    {" toUpperCase to_upper uppercase ", "upper(s)"},
    {" toLowerCase to_lower lowercase ", "lower(s)"},
    {" sorted ", "sort(xs)"},
    {" round ", "floor(x + 0.5)"},
    {" range ", "a..b"},
    {" enumerate ", "for i, x in xs"},
    {" items entries values ", "for key, value in m"},
    {" make ", "repeat(0, n)"},
    {" getenv ", "env(name)"},
    {" not ", "!x"},
    {" Some ", "x"},
    {" sum plus ", "suma(a, b)"},
    {" mul times ", "mult(a, b)"},
    {0},
};

static const Synonyms foreign_types[] = {
    {" i8 i16 i32 i64 u8 u16 u32 u64 isize usize int32 int64 uint long short byte integer Int Integer size_t ", "int"},
    {" f32 f64 float32 float64 double real number Float Double ", "float"},
    {" str String char rune text ", "string"},
    {" boolean Bool Boolean ", "bool"},
    {" list List array Array Vec ", "[T]"},
    {" map Map dict Dict HashMap ", "[K: V]"},
    {0},
};

static bool help_with_synonym(Checker *c, Diagnostic *error, const Synonyms *table, const char *name) {
    const char *word = text_format(c->arena, " %s ", name);
    while (table->theirs && !strstr(table->theirs, word)) table++;
    if (table->ours) quetzal_help(c, error, MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, table->ours));
    return table->ours != NULL;
}

// Unknown names -----------------------------------------------------------------------------------------------------

// Whether an earlier error may have swallowed the name's declaration.
static bool may_be_hidden(Checker *c, Name name) {
    return c->module->lacks_names || skipped_may_declare(c->module->file->skipped, name);
}

bool quetzal_procedure_may_be_hidden(Checker *c, Name name) {
    return c->module->lacks_names || skipped_may_declare_function(c->module->file->skipped, name);
}

// An import is not passed on, so the name may belong to a file that only another file imports.
static bool help_with_import(Checker *c, Diagnostic *error, const char *name, bool is_variable) {
    const Symbol *symbol = table_get(is_variable ? &c->offered_variables : &c->offered_procedures, text_of(name));
    if (!symbol || symbol->module == c->module) return false;
    diag_note(c->diagnostics, error, symbol->name.span, MESSAGE(MSG_DECLARED_HERE, name));
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_IMPORT_IT, symbol->module->file->source->path));
    return true;
}

static bool help_with_ended_scope(Checker *c, Diagnostic *error, const char *name) {
    const Symbol *ended = table_get(&c->latest_locals, text_of(name));
    if (!ended || ended->variable->owner != c->routine.function || ended->name.span.start > error->span.start)
        return false;
    diag_note(c->diagnostics, error, ended->name.span, MESSAGE(MSG_DECLARED_IN_ANOTHER_SCOPE, name));
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_DECLARE_IT_OUTSIDE, name));
    return true;
}

static bool report_own_initialiser(Checker *c, Name name) {
    bool is_own_global = c->global && strcmp(c->global->name.text, name.text) == 0;
    if (!is_own_global && (!c->initialising || strcmp(c->initialising, name.text) != 0)) return false;
    Diagnostic *error = diag_report(c->diagnostics, name.span, MESSAGE(MSG_USED_IN_OWN_INITIALISER, name.text));
    if (c->routine.function->parent) quetzal_help(c, error, MESSAGE(MSG_QUETZAL_RECURSE_BY_NAME));
    return true;
}

static bool report_special_name(Checker *c, Name name) {
    bool is_first_edition = c->module->file->is_first_edition;
    if (is_first_edition && quetzal_later_keyword(name.text) >= TOKEN_TRUE)
        quetzal_refuse(c, name.span, MESSAGE(MSG_QUETZAL_LATER_TYPE), MESSAGE(MSG_QUETZAL_USE_EDITION_2));
    else if (!is_first_edition && quetzal_find_builtin(name.text))
        quetzal_refuse(c, name.span, MESSAGE(MSG_QUETZAL_BUILTIN_AS_VALUE, name.text),
                       MESSAGE(MSG_QUETZAL_WRAP_THE_BUILTIN, name.text));
    else
        return false;
    return true;
}

// The keywords that can stand alone, so that a slip in one reads as a variable.
static const char *const lone_keywords[] = {"true", "false", "nil", "break", "continue", "return", NULL};

void quetzal_report_unknown_variable(Checker *c, Name name, bool is_assigned) {
    if (may_be_hidden(c, name) || report_own_initialiser(c, name)) return;
    // After `x = 1;` with no `let`, reading `x` is the same mistake.
    TableEntry *assigned = table_entry(c->arena, &c->assigned_unknowns, text_of(name.text));
    if (is_assigned) assigned->value = c->routine.function;
    if (!is_assigned && (assigned->value == c->routine.function || report_special_name(c, name))) return;
    Diagnostic *error = diag_report(c->diagnostics, name.span, MESSAGE(MSG_UNKNOWN_NAME, name.text));
    if (help_with_ended_scope(c, error, name.text)) return;
    if (help_with_synonym(c, error, foreign_values, name.text) || help_with_import(c, error, name.text, true)) return;
    if (report_suggestion(c->diagnostics, error, &c->module->variables, name.text)) return;
    if (is_assigned)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_DECLARE_IT, name.text));
    else if (!c->module->file->is_first_edition &&
             !report_suggestion(c->diagnostics, error, &c->module->procedures, name.text))
        report_keyword_suggestion(c->diagnostics, error, name.text, lone_keywords);
}

void quetzal_report_unknown_procedure(Checker *c, Name name) {
    if (quetzal_procedure_may_be_hidden(c, name) || report_own_initialiser(c, name)) return;
    Diagnostic *error = diag_report(c->diagnostics, name.span, MESSAGE(MSG_QUETZAL_UNKNOWN_PROCEDURE, name.text));
    if (help_with_import(c, error, name.text, false) || help_with_synonym(c, error, foreign_procedures, name.text))
        return;
    Suggestion suggestion = suggest_start(c->diagnostics, text_of(name.text));
    scopes_suggest(&c->module->procedures, &suggestion);
    scopes_suggest(&c->host_functions, &suggestion);
    quetzal_suggest_builtins(c, &suggestion);
    if (!c->module->file->is_first_edition) scopes_suggest(&c->module->variables, &suggestion);
    suggest_help(&suggestion, error);
}

static void suggest_type(Checker *c, Diagnostic *error, const char *name) {
    static const char *const plain[] = {"int", "string", "float", "bool", "c_ptr"};
    Suggestion suggestion = suggest_start(c->diagnostics, text_of(name));
    for (size_t i = 0; i < COUNT_OF(plain); i++) suggest_consider(&suggestion, text_of(plain[i]));
    VEC_EACH (i, c->module->procedures.bindings) {
        const Symbol *symbol = c->module->procedures.bindings.items[i]->value;
        if (!suggest_consider(&suggestion, text_of(symbol->kind == SYMBOL_STRUCT ? symbol->name.text : plain[0])))
            break;
    }
    suggest_help(&suggestion, error);
}

void quetzal_report_unknown_type(Checker *c, Name name) {
    if (may_be_hidden(c, name)) return;
    Diagnostic *error = diag_report(c->diagnostics, name.span, MESSAGE(MSG_UNKNOWN_TYPE, name.text));
    if (strcmp(name.text, "void") == 0)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_LEAVE_RESULT_OUT));
    else if (!help_with_import(c, error, name.text, false) && !help_with_synonym(c, error, foreign_types, name.text))
        suggest_type(c, error, name.text);
}

// The variable that `expr` names, or NULL.
static Symbol *variable_in(Checker *c, const Expr *expr) {
    return expr && expr->kind == EXPR_NAME ? quetzal_find_variable(c, expr->name) : NULL;
}

void quetzal_note_nil_test(Checker *c, const Expr *tested, Span test) {
    Symbol *variable = variable_in(c, tested);
    if (variable && !variable->module) variable->nil_test = test;
}

bool quetzal_was_told_to_unwrap(Checker *c, const Expr *expr) {
    const Symbol *variable = variable_in(c, expr);
    return variable && variable->is_told_to_unwrap;
}

void quetzal_report_unknown_field(Checker *c, const Type *type, Name name, const Expr *object) {
    Diagnostic *error =
        diag_report(c->diagnostics, name.span, MESSAGE(MSG_UNKNOWN_FIELD, quetzal_type_name(c, type), name.text));
    if (object && quetzal_help_unwrap(c, error, object, type)) return;
    bool is_procedure = object && (quetzal_find_procedure(c, name.text) || quetzal_find_builtin(name.text));
    Suggestion suggestion = suggest_start(c->diagnostics, text_of(name.text));
    for (uint32_t i = 0; type->kind == TYPE_STRUCT && i < type->fields.count; i++)
        if (!suggest_consider(&suggestion, text_of(type->fields.items[i].name))) break;
    if (suggest_help(&suggestion, error)) return;
    if (is_procedure)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_NO_METHODS, name.text, quetzal_text(c, object->span)));
    else if (type->kind == TYPE_STRUCT)
        diag_note(c->diagnostics, error, quetzal_struct_span(c, type), MESSAGE(MSG_DECLARED_HERE, type->name));
    else if (!help_with_synonym(c, error, foreign_procedures, name.text) && type->key == &type_string && object)
        quetzal_help(c, error,
                     MESSAGE(MSG_QUETZAL_WRITE_INSTEAD,
                             text_format(c->arena, "%s[\"%s\"]", quetzal_text(c, object->span), name.text)));
}

// Types that do not fit ---------------------------------------------------------------------------------------------

Diagnostic *quetzal_report_mismatch(Checker *c, const Expr *expr, const char *found, const Expected *expected) {
    const char *wanted = quetzal_type_name(c, expected->type);
    Diagnostic *error = report_type_mismatch(c->diagnostics, expr->span, wanted, found, (Span){0});
    if (expected->origin.start) {
        const char *subject = expected->name ? expected->name : quetzal_type_name(c, expected->origin_type);
        diag_note(c->diagnostics, error, expected->origin, MESSAGE(expected->reason, subject));
    }
    if (strcmp(wanted, found) == 0)
        quetzal_help(c, error,
                     MESSAGE(c->job->goal == GOAL_PROMPT ? MSG_QUETZAL_STRUCT_REDEFINED : MSG_QUETZAL_NAMESAKES));
    return error;
}

bool quetzal_help_unwrap(Checker *c, Diagnostic *error, const Expr *expr, const Type *found) {
    if (found->kind != TYPE_OPTIONAL) return false;
    Symbol *variable = variable_in(c, expr);
    bool was_tested = variable && variable->nil_test.start;
    if (was_tested) {
        diag_note(c->diagnostics, error, variable->nil_test, MESSAGE(MSG_QUETZAL_TEST_DOES_NOT_UNWRAP));
        variable->is_told_to_unwrap = true;
    }
    quetzal_help(
        c, error,
        MESSAGE(was_tested ? MSG_QUETZAL_UNWRAP_IN_THE_TEST : MSG_QUETZAL_UNWRAP_IT, quetzal_text(c, expr->span)));
    return true;
}

// What to write around an expression to get from one type to another.
typedef struct {
    TypeKind from, to;
    const char *before, *after;
} Conversion;

static const Conversion conversions[] = {
    {TYPE_INT, TYPE_FLOAT, "float(", ")"},
    {TYPE_FLOAT, TYPE_INT, "int(", ")"},
    {TYPE_INT, TYPE_STRING, "str(", ")"},
    {TYPE_FLOAT, TYPE_STRING, "str(", ")"},
    {TYPE_BOOL, TYPE_STRING, "str(", ")"},
    {TYPE_STRING, TYPE_INT, "parse_int(", ") ?? 0"},
    {TYPE_STRING, TYPE_FLOAT, "parse_float(", ") ?? 0.0"},
    {TYPE_INT, TYPE_BOOL, "", " != 0"},
    {TYPE_FLOAT, TYPE_BOOL, "", " != 0.0"},
    {TYPE_STRING, TYPE_BOOL, "", " != \"\""},
    {TYPE_LIST, TYPE_BOOL, "len(", ") > 0"},
    {TYPE_MAP, TYPE_BOOL, "len(", ") > 0"},
    {TYPE_OPTIONAL, TYPE_BOOL, "", " != nil"},
};

// `expr` rewritten to be of the wanted type, or NULL.
static const char *converted(Checker *c, const Expr *expr, const Type *found, const Type *wanted) {
    const char *text = quetzal_text(c, expr->span);
    bool is_decimal = expr->kind == EXPR_INTEGER && !strpbrk(text, "xX(.");
    if (is_decimal && wanted == &type_float) return text_format(c->arena, "%s.0", text);
    if (found->kind == TYPE_FUNCTION && found->element == wanted && expr->kind != EXPR_CLOSURE)
        return text_format(c->arena, "%s(%s)", text, found->fields.count ? "..." : "");
    for (size_t i = 0; i < COUNT_OF(conversions); i++)
        if (conversions[i].from == found->kind && conversions[i].to == wanted->kind)
            return text_format(c->arena, "%s%s%s", conversions[i].before, text, conversions[i].after);
    return NULL;
}

bool quetzal_help_rewrite(Checker *c, Diagnostic *error, const Expr *expr, const Type *found, const Type *wanted) {
    const char *rewritten = converted(c, expr, found, wanted);
    if (rewritten) quetzal_help(c, error, MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, rewritten));
    return rewritten != NULL;
}

bool quetzal_help_convert(Checker *c, Diagnostic *error, const Expr *expr, const Type *found, const Type *wanted) {
    if (c->module->file->is_first_edition) return false; // It has no conversions.
    if (expr->kind == EXPR_STRING) return false;         // A literal is to be written anew, not converted.
    if (found->kind == TYPE_OPTIONAL && found->element == wanted) return quetzal_help_unwrap(c, error, expr, found);
    return quetzal_help_rewrite(c, error, expr, found, wanted->kind == TYPE_OPTIONAL ? wanted->element : wanted);
}
