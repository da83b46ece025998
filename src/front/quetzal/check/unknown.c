// Reports unknown names, with the one that was probably meant.
#include "base/render.h"
#include "front/quetzal/check/calls/call.h"
#include "front/quetzal/library.h"
#include "front/syntax/parser.h"

#include <string.h>

// Names from other languages ----------------------------------------------------------------------------------------

typedef struct {
    const char *theirs; // Each between spaces.
    const char *ours;
} Synonyms;

static const Synonyms foreign_values[] = {
    {" null NULL None none nullptr undefined Nil ", "nil"},
    {" True TRUE ", "true"},
    {" False FALSE ", "false"},
    {" self this ", "proc name(self Point)"},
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
    {" Err Error ", "error(message)"},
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
    {" tuple Tuple ", "(A, B)"},
    {" Option Optional Maybe ", "T?"},
    {" Result error ", "T!"},
    {0},
};

static bool help_with_synonym(Checker *c, Diagnostic *error, const Synonyms *table, const char *name) {
    const char *word = text_format(c->arena, " %s ", name);
    while (table->theirs && !strstr(table->theirs, word)) table++;
    if (table->ours) quetzal_help(c, error, MESSAGE(MSG_WRITE_INSTEAD, table->ours));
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

// The name under which this file imports `module`, or NULL.
static const Symbol *import_of(const Checker *c, const Module *module) {
    VEC_EACH (i, c->module->named_imports)
        if (c->module->named_imports.items[i]->imported == module) return c->module->named_imports.items[i];
    return NULL;
}

// An import is not passed on, so the name may belong to a file that only another file imports.
static bool help_with_import(Checker *c, Diagnostic *error, const char *name, bool is_variable) {
    const Symbol *symbol = table_get(is_variable ? &c->offered_variables : &c->offered_procedures, text_of(name));
    if (!symbol || symbol->module == c->module) return false;
    if (symbol->file->source->is_carried && !quetzal_is_offered(symbol)) return false; // No program can change that.
    diag_note(c->diagnostics, error, symbol->name.span, MESSAGE(MSG_DECLARED_HERE, name));
    const Symbol *import = import_of(c, symbol->module);
    if (!quetzal_is_offered(symbol))
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_REMOVE_PRIVATE));
    else if (import)
        quetzal_help(c, error, MESSAGE(MSG_WRITE_INSTEAD, text_format(c->arena, "%s.%s", import->name.text, name)));
    else if (symbol->file->source->is_carried)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_IMPORT_ITS_MODULE));
    else
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_IMPORT_IT, symbol->file->source->path));
    return true;
}

// Whether a line of the module starts to declare such a procedure. Only errors ask, so it is not worth parsing.
static bool declares_procedure(Checker *c, const StandardModule *module, const char *name) {
    const char *text = text_to_string(c->arena, (Text){(const char *)module->text, module->size});
    return strstr(text, text_format(c->arena, "\nproc %s(", name)) ||
           strstr(text, text_format(c->arena, "\nproc %s[", name));
}

static bool help_with_library(Checker *c, Diagnostic *error, const char *name) {
    if (c->module->file->is_first_edition || c->diagnostics->error_count > RENDER_LIMIT) return false;
    for (const StandardModule *module = quetzal_standard_modules; module->name; module++) {
        if (quetzal_find(&c->module->procedures, module->name) || !declares_procedure(c, module, name)) continue;
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_IN_THE_LIBRARY, module->name, name));
        return true;
    }
    return false;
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
    else if (!is_first_edition && quetzal_find_builtin(c, name.text))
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
    if (!is_assigned && quetzal_report_host_function(c, name)) return;
    // After `x = 1;` with no `let`, reading `x` is the same mistake.
    TableEntry *assigned = table_entry(c->arena, &c->assigned_unknowns, text_of(name.text));
    if (is_assigned) assigned->value = c->routine.function;
    if (!is_assigned && (assigned->value == c->routine.function || report_special_name(c, name))) return;
    Diagnostic *error = diag_report(c->diagnostics, name.span, MESSAGE(MSG_UNKNOWN_NAME, name.text));
    if (help_with_ended_scope(c, error, name.text)) return;
    if (!is_assigned && !c->module->file->is_first_edition && quetzal_standard_module(name.text)) {
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_IMPORT_THE_MODULE, name.text));
        return;
    }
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
    if (quetzal_report_host_function(c, name)) return;
    Diagnostic *error = diag_report(c->diagnostics, name.span, MESSAGE(MSG_QUETZAL_UNKNOWN_PROCEDURE, name.text));
    if (help_with_import(c, error, name.text, false) || help_with_synonym(c, error, foreign_procedures, name.text))
        return;
    if (strcmp(name.text, "Some") == 0 || strcmp(name.text, "Ok") == 0) {
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_NO_WRAPPERS));
        return;
    }
    Suggestion suggestion = suggest_start(c->diagnostics, text_of(name.text));
    scopes_suggest(&c->module->procedures, &suggestion);
    scopes_suggest(&c->host_functions, &suggestion);
    quetzal_suggest_builtins(c, &suggestion);
    if (!c->module->file->is_first_edition) scopes_suggest(&c->module->variables, &suggestion);
    if (!help_with_library(c, error, name.text)) suggest_help(&suggestion, error);
}

static void suggest_offered(Suggestion *suggestion, const Module *module) {
    VEC_EACH (i, module->own)
        if (!suggest_consider(suggestion, text_of(module->own.items[i]->name.text))) return;
}

// The private declaration of that name in `module`, or NULL.
static const Symbol *private_in(const Module *module, const char *name) {
    const Symbol *symbol = quetzal_find(&module->procedures, name);
    if (!symbol || symbol->module != module) symbol = quetzal_find(&module->variables, name);
    return symbol && symbol->module == module && symbol->declaration->is_private ? symbol : NULL;
}

static void report_private(Checker *c, Name name, const Symbol *symbol) {
    Diagnostic *error =
        diag_report(c->diagnostics, name.span, MESSAGE(MSG_QUETZAL_IS_PRIVATE, name.text, symbol->file->source->path));
    diag_note(c->diagnostics, error, symbol->name.span, MESSAGE(MSG_DECLARED_HERE, name.text));
    if (!symbol->file->source->is_carried) quetzal_help(c, error, MESSAGE(MSG_QUETZAL_REMOVE_PRIVATE));
}

void quetzal_report_unknown_member(Checker *c, Path path) {
    const Module *module = path.import->imported;
    if (module->file->has_syntax_errors) return;
    const Symbol *hidden = private_in(module, path.name.text);
    if (hidden) {
        report_private(c, path.name, hidden);
        return;
    }
    Message message = MESSAGE(MSG_QUETZAL_UNKNOWN_MEMBER, path.import->name.text, path.name.text);
    Diagnostic *error = diag_report(c->diagnostics, path.name.span, message);
    Suggestion suggestion = suggest_start(c->diagnostics, text_of(path.name.text));
    suggest_offered(&suggestion, module);
    suggest_help(&suggestion, error);
}

static void suggest_type(Checker *c, Diagnostic *error, const char *name) {
    Suggestion suggestion = suggest_start(c->diagnostics, text_of(name));
    for (const char *const *plain = quetzal_plain_type_names; *plain; plain++)
        suggest_consider(&suggestion, text_of(*plain));
    VEC_EACH (i, c->module->procedures.bindings) {
        const Symbol *symbol = c->module->procedures.bindings.items[i]->value;
        // Any other name is weighed as `int` again, so that passing over it counts against the allowance too.
        if (!suggest_consider(&suggestion, text_of(symbol->kind == SYMBOL_TYPE ? symbol->name.text : "int"))) break;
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

// Fields and methods ------------------------------------------------------------------------------------------------

static void suggest_fields(Suggestion *suggestion, const Record *record) {
    VEC_EACH (i, record->fields)
        if (!suggest_consider(suggestion, text_of(record->fields.items[i]->syntax->name.text))) return;
}

void quetzal_report_unknown_label(Checker *c, const Record *record, Name label) {
    Diagnostic *error =
        diag_report(c->diagnostics, label.span, MESSAGE(MSG_UNKNOWN_FIELD, record->name.text, label.text));
    Suggestion suggestion = suggest_start(c->diagnostics, text_of(label.text));
    suggest_fields(&suggestion, record);
    if (!suggest_help(&suggestion, error))
        diag_note(c->diagnostics, error, record->name.span, MESSAGE(MSG_DECLARED_HERE, record->name.text));
}

void quetzal_report_unknown_field(Checker *c, const Type *type, Name name, const Expr *object) {
    Diagnostic *error =
        diag_report(c->diagnostics, name.span, MESSAGE(MSG_UNKNOWN_FIELD, quetzal_type_name(c, type), name.text));
    if (quetzal_help_unwrap(c, error, object, type)) return;
    const Record *record = type->kind == TYPE_STRUCT ? quetzal_nominal(c, type)->records.items[0] : NULL;
    Suggestion suggestion = suggest_start(c->diagnostics, text_of(name.text));
    if (record) suggest_fields(&suggestion, record);
    if (suggest_help(&suggestion, error)) return;
    const char *subject = quetzal_text(c, object->span);
    const Symbol *procedure = quetzal_find_procedure(c, name.text);
    if ((procedure && procedure->kind == SYMBOL_PROC) || quetzal_find_builtin(c, name.text))
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_CALL_IT, text_format(c->arena, "%s.%s", subject, name.text)));
    else if (record)
        diag_note(c->diagnostics, error, record->name.span, MESSAGE(MSG_DECLARED_HERE, record->name.text));
    else if (type->kind == TYPE_ENUM)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_FIELDS_BY_PATTERN, subject));
    else if (type->kind == TYPE_TUPLE)
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_ITEMS_BY_POSITION, subject));
    else if (!help_with_synonym(c, error, foreign_procedures, name.text) && type->key == &type_string)
        quetzal_help(c, error, MESSAGE(MSG_WRITE_INSTEAD, text_format(c->arena, "%s[\"%s\"]", subject, name.text)));
}

void quetzal_report_unknown_method(Checker *c, const Type *type, Name name, const Expr *object) {
    if (quetzal_procedure_may_be_hidden(c, name) || quetzal_report_host_function(c, name)) return;
    const Nominal *nominal = quetzal_nominal(c, type);
    const Symbol *hidden =
        nominal && nominal->symbol->module != c->module ? private_in(nominal->symbol->module, name.text) : NULL;
    if (hidden) {
        report_private(c, name, hidden);
        return;
    }
    Message message = MESSAGE(MSG_QUETZAL_UNKNOWN_METHOD, quetzal_type_name(c, type), name.text);
    Diagnostic *error = diag_report(c->diagnostics, name.span, message);
    if (quetzal_help_unwrap(c, error, object, type) || (!nominal && help_with_library(c, error, name.text)) ||
        help_with_synonym(c, error, foreign_procedures, name.text))
        return;
    Suggestion suggestion = suggest_start(c->diagnostics, text_of(name.text));
    if (type->kind == TYPE_STRUCT) suggest_fields(&suggestion, nominal->records.items[0]);
    if (nominal) suggest_offered(&suggestion, nominal->symbol->module);
    scopes_suggest(&c->module->procedures, &suggestion);
    VEC_EACH (i, c->module->named_imports) suggest_offered(&suggestion, c->module->named_imports.items[i]->imported);
    quetzal_suggest_builtins(c, &suggestion);
    if (!suggest_help(&suggestion, error)) quetzal_help(c, error, MESSAGE(MSG_QUETZAL_WHAT_A_METHOD_IS, name.text));
}
