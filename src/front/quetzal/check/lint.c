// The warnings that only `check` gives, for what is valid but probably a slip. They are about the root file alone, and
// are held back unless it is free of errors.
#include "core/walk.h"
#include "front/quetzal/check/checker.h"

#include <inttypes.h>
#include <string.h>

// What has been done with a declaration. Each instance of a generic declares its locals anew, so it goes by its place.
typedef struct {
    const Symbol *symbol;
    bool is_read, is_changed;
    bool *needs_var; // Whether it changes, or another name of its `var (a, b)` does.
} Usage;

typedef struct {
    Span path;
    const Module *module;
} PlainImport;

// A `{name}` in a string.
typedef struct {
    Span string;
    const char *written, *name;
} Braces;

struct Lints {
    Diagnostics warnings;
    Table warned; // By place, so that the instances of a generic do not repeat one.
    Table usages_by_place;
    VEC(Usage *) usages;
    VEC(PlainImport) imports;
    VEC(Braces) braces;
    Table replaced; // The literals that `replace` looks for. They mark the gaps of a template.
};

void quetzal_start_lints(Checker *c) {
    if (!c->job->is_check) return;
    c->lints = ARENA_NEW(c->arena, Lints);
    c->lints->warnings =
        (Diagnostics){.arena = c->arena, .sources = c->diagnostics->sources, .locale = c->diagnostics->locale};
}

static bool is_linted(const Checker *c) {
    return c->lints && c->module == c->root;
}

// NULL if the place has already had one.
static Diagnostic *warn(Checker *c, Span span, Message message, Message help) {
    TableEntry *entry = table_entry(c->arena, &c->lints->warned, KEY_OF(span));
    if (entry->value) return NULL;
    Diagnostic *warning = entry->value = diag_report(&c->lints->warnings, span, message);
    diag_help(&c->lints->warnings, warning, help);
    return warning;
}

// Declarations that are not used ------------------------------------------------------------------------------------

static Usage *usage_of(const Checker *c, const Symbol *symbol) {
    return c->lints ? table_get(&c->lints->usages_by_place, KEY_OF(symbol->name.span)) : NULL;
}

// Another file may use what is offered, and a parameter may be there to fit a procedure type.
static bool should_be_used(const Symbol *symbol) {
    if (symbol->name.text[0] == '_' || symbol->kind == SYMBOL_PARAMETER) return false;
    if (!symbol->declaration || symbol->kind == SYMBOL_IMPORT) return true;
    bool is_main = symbol->kind == SYMBOL_PROC && strcmp(symbol->name.text, "main") == 0;
    return symbol->declaration->is_private && symbol->declaration->linkage != LINKAGE_EXPORT && !is_main;
}

void quetzal_note_declaration(Checker *c, const Symbol *symbol) {
    if (!is_linted(c) || !should_be_used(symbol) || usage_of(c, symbol)) return;
    Usage *usage = ARENA_NEW(c->arena, Usage);
    *usage = (Usage){.symbol = symbol, .needs_var = ARENA_NEW(c->arena, bool)};
    table_entry(c->arena, &c->lints->usages_by_place, KEY_OF(symbol->name.span))->value = usage;
    VEC_PUSH(c->arena, &c->lints->usages, usage);
}

static void share_need(Checker *c, const Pattern *target, bool **shared) {
    Usage *usage =
        target->kind == PATTERN_NAME ? table_get(&c->lints->usages_by_place, KEY_OF(target->name.span)) : NULL;
    if (usage && !*shared) *shared = usage->needs_var;
    if (usage) usage->needs_var = *shared;
    if (target->kind == PATTERN_TUPLE)
        VEC_EACH (i, target->items) share_need(c, target->items.items[i], shared);
}

void quetzal_note_declared_together(Checker *c, const Pattern *target) {
    bool *shared = NULL;
    if (is_linted(c)) share_need(c, target, &shared);
}

void quetzal_note_import(Checker *c, const Decl *decl, const Module *module) {
    if (is_linted(c)) VEC_PUSH(c->arena, &c->lints->imports, ((PlainImport){decl->quoted.span, module}));
}

void quetzal_note_use(Checker *c, const Symbol *symbol, Span use) {
    if (!is_linted(c)) return;
    if (symbol->module) symbol->module->is_used = true;
    const Decl *decl = symbol->declaration;
    Usage *usage = usage_of(c, symbol);
    bool is_by_itself = decl && decl->span.start <= use.start && use.end <= decl->span.end;
    if (usage && !is_by_itself) usage->is_read = true;
}

void quetzal_note_change(Checker *c, const Symbol *variable) {
    if (is_linted(c) && variable->module) variable->module->is_used = true;
    Usage *usage = usage_of(c, variable);
    if (usage) usage->is_changed = *usage->needs_var = true;
}

static void warn_of_usage(Checker *c, const Usage *usage) {
    Name name = usage->symbol->name;
    SymbolKind kind = usage->symbol->kind;
    if (usage->is_read && kind == SYMBOL_VAR && !*usage->needs_var)
        warn(c, name.span, MESSAGE(MSG_QUETZAL_NEVER_CHANGES, name.text), MESSAGE(MSG_QUETZAL_MAKE_IT_LET));
    else if (!usage->is_read && kind == SYMBOL_IMPORT)
        warn(c, name.span, MESSAGE(MSG_QUETZAL_UNUSED_IMPORT), MESSAGE(MSG_QUETZAL_REMOVE_THE_IMPORT));
    else if (!usage->is_read)
        warn(c, name.span, MESSAGE(usage->is_changed ? MSG_QUETZAL_NEVER_READ : MSG_QUETZAL_UNUSED, name.text),
             MESSAGE(kind == SYMBOL_BOUND ? MSG_QUETZAL_UNDERSCORE_IT : MSG_QUETZAL_REMOVE_OR_UNDERSCORE, name.text));
}

static bool has_exports(const Module *module) {
    VEC_EACH (i, module->file->declarations)
        if (module->file->declarations.items[i]->linkage == LINKAGE_EXPORT) return true;
    return false;
}

static void note_replaced(void *checker, Node *node) {
    Checker *c = checker;
    if (node->kind == NODE_OP && node->op == OP_REPLACE && node->operands[1]->kind == NODE_STRING)
        table_add(c->arena, &c->lints->replaced, node->operands[1]->string);
}

static void warn_of_braces(Checker *c) {
    Lints *lints = c->lints;
    if (!lints->braces.count) return;
    VEC_EACH (i, c->start_up) walk_tree(c->start_up.items[i], note_replaced, c);
    VEC_EACH (i, c->program->functions)
        if (c->program->functions.items[i]->body) walk_tree(c->program->functions.items[i]->body, note_replaced, c);
    VEC_EACH (i, lints->braces) {
        Braces braces = lints->braces.items[i];
        if (!table_get(&lints->replaced, text_of(braces.written)))
            warn(c, braces.string, MESSAGE(MSG_QUETZAL_BRACES_IN_STRING, braces.written),
                 MESSAGE(MSG_QUETZAL_INTERPOLATE_IT, braces.name));
    }
}

void quetzal_finish_lints(Checker *c) {
    Lints *lints = c->lints;
    if (!lints || c->diagnostics->error_count) return;
    VEC_EACH (i, lints->usages) warn_of_usage(c, lints->usages.items[i]);
    warn_of_braces(c);
    VEC_EACH (i, lints->imports) {
        PlainImport import = lints->imports.items[i];
        if (!import.module->is_used && !has_exports(import.module))
            warn(c, import.path, MESSAGE(MSG_QUETZAL_UNUSED_IMPORT), MESSAGE(MSG_QUETZAL_REMOVE_THE_IMPORT));
    }
    VEC_APPEND(c->arena, &c->diagnostics->items, lints->warnings.items);
}

// Expressions -------------------------------------------------------------------------------------------------------

void quetzal_lint_string(Checker *c, const Expr *string) {
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    if (!is_linted(c) || c->module->file->is_first_edition) return;
    const char *text = text_to_string(c->arena, string->string);
    for (const char *brace = strchr(text, '{'); brace; brace = strchr(brace + 1, '{')) {
        size_t size = strspn(brace + 1, letters);
        if (brace[size + 1] != '}' || (brace > text && brace[-1] == '{')) continue; // `{{n}}` is another tool's.
        const char *name = text_to_string(c->arena, (Text){brace + 1, size});
        const Symbol *variable = quetzal_find_variable(c, name);
        if (!variable) continue;
        quetzal_note_use(c, variable, string->span);
        const char *written = text_format(c->arena, "%s{%s}", brace > text && brace[-1] == '$' ? "$" : "", name);
        VEC_PUSH(c->arena, &c->lints->braces, ((Braces){string->span, written, name}));
    }
}

// Spells a key so that only equal ones are alike. Gives false if its value is not known.
static bool spell_key(Buffer *out, const Node *key) {
    if (key->kind == NODE_INTEGER) {
        buffer_format(out, "%" PRId64 " ", key->integer);
    } else if (key->kind == NODE_STRING) {
        buffer_format(out, "%zu ", key->string.size);
        buffer_add(out, key->string);
    } else if (key->kind == NODE_VARIANT) {
        buffer_format(out, "%" PRIu32 " ", key->index);
    } else if (key->kind == NODE_OP && key->op == OP_NEGATE) {
        buffer_add_byte(out, '-');
    } else if (key->kind != NODE_STRUCT) {
        return false;
    }
    for (uint32_t i = 0; i < key->count; i++)
        if (!spell_key(out, key->operands[i])) return false;
    return true;
}

void quetzal_lint_keys(Checker *c, const Expr *map, Nodes items) {
    Table seen = {0};
    for (uint32_t i = 0; is_linted(c) && i < items.count; i += 2) {
        Buffer spelling = {.arena = c->arena};
        if (!spell_key(&spelling, items.items[i])) continue;
        Expr *key = map->items.items[i];
        TableEntry *entry = table_entry(c->arena, &seen, buffer_text(&spelling));
        const Expr *first = entry->value;
        if (!first) {
            entry->value = key;
            continue;
        }
        const char *text = quetzal_text(c, key->span);
        Diagnostic *warning =
            warn(c, key->span, MESSAGE(MSG_QUETZAL_REPEATED_KEY, text), MESSAGE(MSG_QUETZAL_LAST_VALUE_WINS));
        if (warning) diag_note(&c->lints->warnings, warning, first->span, MESSAGE(MSG_FIRST_DECLARED_HERE, text));
    }
}

void quetzal_lint_dropped(Checker *c, const Expr *call, const Node *value) {
    if (!is_linted(c) || value->kind != NODE_OP || value->type == &type_void || value->type == &type_never) return;
    Effect effect = op_info(value->op)->effect;
    if (effect != EFFECT_PURE && effect != EFFECT_FAILS) return;
    const Expr *callee = call->call.callee;
    const char *name = callee->kind == EXPR_FIELD ? callee->field.name.text : callee->name;
    warn(c, call->span, MESSAGE(MSG_QUETZAL_RESULT_DROPPED, name),
         MESSAGE(MSG_QUETZAL_KEEP_THE_RESULT, quetzal_text(c, call->span)));
}
