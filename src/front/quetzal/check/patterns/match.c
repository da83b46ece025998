// Checks `match`. Each arm becomes a test that leaves the match if it holds, so the code grows only as the source does.
// A run of arms that ask for variants, or for ints, is put under one switch.
#include "front/quetzal/check/patterns/pattern.h"
#include "front/quetzal/check/record.h"

#include <string.h>

// An arm with all but its body.
typedef struct {
    const Arm *syntax;
    VEC(Fit) fits;  // One for each alternative.
    bool is_chosen; // By a switch.
    Nodes before;   // Declares the names, if there are several alternatives to set them.
    Node *condition;
    Nodes bindings;
    Node *guard;
} Way;

typedef struct {
    Checker *c;
    const Match *syntax;
    Nodes steps;
    Variable *subject;
    Table strings;
    Way *ways;
    bool is_wrong;
} Matching;

// Patterns and their names ------------------------------------------------------------------------------------------

static void report_unshared(Checker *c, const Pattern *lacking, Name name) {
    Diagnostic *error = diag_report(c->diagnostics, lacking->span, MESSAGE(MSG_QUETZAL_NAME_NOT_SHARED, name.text));
    diag_note(c->diagnostics, error, name.span, MESSAGE(MSG_DECLARED_HERE, name.text));
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_SAME_NAMES));
}

// The SET of a name that the first alternative has declared, or NULL once it has reported why there is none.
static Node *set_name(Checker *c, const Way *way, Bound bound, Table *seen) {
    Name name = bound.name;
    const Binding *binding = scopes_find_here(&c->module->variables, name.text);
    TableEntry *entry = table_entry(c->arena, seen, text_of(name.text));
    if (!binding) {
        report_unshared(c, way->syntax->alternatives.items[0], name);
        quetzal_bind(c, SYMBOL_BOUND, name, build_poison(c->program));
        return NULL;
    }
    if (entry->value) {
        report_duplicate(c->diagnostics, name.span, name.text, ((const Node *)entry->value)->span);
        return NULL;
    }
    quetzal_record_use(c, name.span, (Name){binding->name, binding->span});
    Variable *variable = ((const Symbol *)binding->value)->variable;
    if (type_fits(bound.value->type, variable->type))
        return entry->value = build_set(c->program, name.span, variable, bound.value);
    Diagnostic *error = report_type_mismatch(c->diagnostics, name.span, quetzal_type_name(c, variable->type),
                                             quetzal_type_name(c, bound.value->type), variable->span);
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_SAME_NAMES));
    return NULL;
}

// Tests one of several alternatives, and gives the names their values if it fits.
static Node *try_alternative(Checker *c, const Way *way, uint32_t index) {
    const Fit *first = &way->fits.items[0], *fit = &way->fits.items[index];
    const Pattern *pattern = way->syntax->alternatives.items[index];
    Node *test = quetzal_all_of(c, pattern->span, fit->tests);
    Nodes sets = {0};
    Table seen = {0};
    VEC_EACH (i, fit->names) {
        Node *set = set_name(c, way, fit->names.items[i], &seen);
        if (!set) return test;
        VEC_PUSH(c->arena, &sets, set);
    }
    VEC_EACH (i, first->names) {
        if (table_get(&seen, text_of(first->names.items[i].name.text))) continue;
        report_unshared(c, pattern, first->names.items[i].name);
        break;
    }
    if (!sets.count) return test;
    return build_and(c->program, pattern->span, test,
                     quetzal_after(c, sets, build_bool(c->program, pattern->span, true)));
}

static void bind_alternatives(Checker *c, Way *way) {
    const Fit *first = &way->fits.items[0];
    VEC_EACH (i, first->names) {
        Name name = first->names.items[i].name;
        if (scopes_find_here(&c->module->variables, name.text)) continue;
        Variable *variable =
            local_new(c->program, c->routine.function, name.text, name.span, first->names.items[i].value->type);
        quetzal_declare_local(c, SYMBOL_BOUND, name, variable);
        VEC_PUSH(c->arena, &way->before, build_let(c->program, name.span, variable, NULL));
    }
    Nodes tests = {0};
    bool is_decided = way->is_chosen && !first->names.count; // By the switch alone.
    VEC_EACH (i, way->fits) {
        is_decided &= way->fits.items[i].tests.count == 1;
        VEC_PUSH(c->arena, &tests, try_alternative(c, way, i));
    }
    if (!is_decided) way->condition = quetzal_any_of(c, way->syntax->span, tests);
}

static void bind_pattern(Checker *c, Way *way) {
    const Fit *fit = &way->fits.items[0];
    Nodes tests = fit->tests;
    if (way->is_chosen) tests = (Nodes){tests.items + 1, tests.count - 1, 0}; // The switch has made the first.
    if (tests.count) way->condition = quetzal_all_of(c, way->syntax->span, tests);
    VEC_EACH (i, fit->names)
        VEC_PUSH(c->arena, &way->bindings,
                 quetzal_bind(c, SYMBOL_BOUND, fit->names.items[i].name, fit->names.items[i].value));
}

// Opens a scope for the arm's names, which the caller closes after the body.
static void open_arm(Matching *m, uint32_t index) {
    Checker *c = m->c;
    const Arm *arm = &m->syntax->arms.items[index];
    Way *way = &m->ways[index];
    way->syntax = arm;
    way->is_chosen = m->subject->type == &type_int || m->subject->type->kind == TYPE_ENUM;
    VEC_EACH (i, arm->alternatives) {
        VEC_PUSH(c->arena, &way->fits, quetzal_pattern(c, arm->alternatives.items[i], m->subject, &m->strings));
        m->is_wrong |= VEC_LAST(way->fits).is_wrong;
        way->is_chosen &= VEC_LAST(way->fits).shape != NULL;
    }
    scopes_enter(&c->module->variables);
    (way->fits.count > 1 ? bind_alternatives : bind_pattern)(c, way);
    if (arm->guard) way->guard = quetzal_condition(c, arm->guard);
}

// Coverage ----------------------------------------------------------------------------------------------------------

static bool has_variant(const Type *type, const char *name) {
    for (uint32_t i = 0; type->kind == TYPE_ENUM && i < type->fields.count; i++)
        if (strcmp(type->fields.items[i].name, name) == 0) return true;
    return false;
}

static void warn_of_unreached(const Matching *m, const Pattern *pattern, const Pattern *catch_all) {
    Checker *c = m->c;
    Diagnostic *warning = diag_report(c->diagnostics, pattern->span, MESSAGE(MSG_QUETZAL_ARM_UNREACHABLE));
    if (catch_all) diag_note(c->diagnostics, warning, catch_all->span, MESSAGE(MSG_QUETZAL_FITS_EVERYTHING));
    if (!catch_all || catch_all->kind != PATTERN_NAME)
        quetzal_help(c, warning, MESSAGE(MSG_QUETZAL_REMOVE_OR_MOVE_ARM));
    else if (has_variant(m->subject->type, catch_all->name.text))
        quetzal_help(c, warning, MESSAGE(MSG_QUETZAL_MATCH_BY_VARIANT, catch_all->name.text));
    else
        quetzal_help(c, warning, MESSAGE(MSG_QUETZAL_NAME_BINDS, catch_all->name.text));
}

static void warn_of_unreached_arms(const Matching *m, const Candidate *candidate) {
    const Pattern *catch_all = NULL;
    VEC_EACH (i, m->syntax->arms) {
        Patterns alternatives = m->syntax->arms.items[i].alternatives;
        bool has_warned = false;
        for (uint32_t k = 0; k < alternatives.count; k++, candidate++) {
            if (!candidate->is_reached && !has_warned) warn_of_unreached(m, alternatives.items[k], catch_all);
            has_warned |= !candidate->is_reached;
            if (!catch_all && !candidate->shape && !candidate->is_guarded) catch_all = alternatives.items[k];
        }
    }
}

static void check_coverage(const Matching *m) {
    Checker *c = m->c;
    VEC(Candidate) candidates = {0};
    bool has_guard = false;
    VEC_EACH (i, m->syntax->arms) {
        const Way *way = &m->ways[i];
        has_guard |= way->guard != NULL;
        VEC_EACH (k, way->fits)
            VEC_PUSH(c->arena, &candidates, ((Candidate){way->fits.items[k].shape, .is_guarded = way->guard != NULL}));
    }
    Coverage coverage = quetzal_cover(c, candidates.items, candidates.count);
    Span keyword = m->syntax->keyword;
    Message help = MESSAGE(has_guard ? MSG_QUETZAL_GUARDS_DO_NOT_COUNT : MSG_QUETZAL_ADD_AN_ARM, coverage.missed);
    if (coverage.missed && strcmp(coverage.missed, "nil") == 0 && !has_guard)
        help = MESSAGE(MSG_QUETZAL_OPTIONAL_PATTERNS);
    if (coverage.is_too_hard)
        quetzal_refuse(c, keyword, MESSAGE(MSG_QUETZAL_MATCH_TOO_HARD), MESSAGE(MSG_QUETZAL_END_WITH_ANY));
    else if (coverage.missed && strcmp(coverage.missed, "_") == 0)
        quetzal_refuse(c, keyword, MESSAGE(MSG_QUETZAL_MATCH_MISSES_OTHERS, quetzal_type_name(c, m->subject->type)),
                       help);
    else if (coverage.missed)
        quetzal_refuse(c, keyword, MESSAGE(MSG_QUETZAL_MATCH_MISSES, coverage.missed), help);
    warn_of_unreached_arms(m, candidates.items);
}

// Code --------------------------------------------------------------------------------------------------------------

// The arms under one switch. Those that ask for the very same forms share a case, in which they are tried in turn.
typedef struct {
    Table by_form; // A Shared for each.
    Cases cases;
    VEC(Nodes *) arms;
} Switch;

typedef struct {
    Nodes tries;
    uint32_t form_count;
} Shared;

static void close_switch(Matching *m, Switch *s) {
    if (!s->arms.count) return;
    Program *program = m->c->program;
    Span span = m->syntax->keyword;
    Nodes arms = {0};
    VEC_EACH (i, s->arms) VEC_PUSH(program->arena, &arms, build_statements(program, span, *s->arms.items[i]));
    VEC_PUSH(program->arena, &arms, build_nil(program, span, &type_void));
    Node *value = build_get(program, span, m->subject);
    if (value->type != &type_int) value = build_op(program, span, OP_VARIANT_INDEX, NODES(value));
    VEC_PUSH(program->arena, &m->steps, build_switch(program, span, value, s->cases, arms));
    *s = (Switch){0};
}

static Text form_of(const Way *way, uint32_t alternative) {
    return KEY_OF(way->fits.items[alternative].shape->form);
}

// The case that an arm may join: one for just its forms, or else a new one, if need be of a new switch.
static Shared *case_for(Matching *m, Switch *s, const Way *way) {
    Arena *arena = m->c->arena;
    Shared *shared = table_get(&s->by_form, form_of(way, 0));
    Table forms = {0};
    bool is_alike = true;
    VEC_EACH (i, way->fits) {
        table_entry(arena, &forms, form_of(way, i));
        is_alike &= table_get(&s->by_form, form_of(way, i)) == shared;
    }
    if (is_alike && shared && shared->form_count == forms.count) return shared;
    if (!is_alike || shared) close_switch(m, s);

    shared = ARENA_NEW(arena, Shared);
    shared->form_count = (uint32_t)forms.count;
    VEC_EACH (i, way->fits) {
        TableEntry *entry = table_entry(arena, &s->by_form, form_of(way, i));
        if (!entry->value) VEC_PUSH(arena, &s->cases, ((Case){way->fits.items[i].shape->form, s->arms.count}));
        entry->value = shared;
    }
    VEC_PUSH(arena, &s->arms, &shared->tries);
    return shared;
}

static Node *try_arm(Checker *c, const Way *way, Node *body, Label *done) {
    Program *program = c->program;
    Span span = way->syntax->span;
    if (body->type == &type_void)
        body = build_statements(program, span, NODES(body, build_exit(program, span, done, NULL)));
    else if (body->type != &type_never)
        body = build_exit(program, span, done, body);
    if (way->guard) body = build_if(program, way->guard->span, way->guard, body, NULL);
    body = quetzal_after(c, way->bindings, body);
    if (way->condition) body = build_if(program, span, way->condition, body, NULL);
    return quetzal_after(c, way->before, body);
}

// Each body is of `type` or never.
static Node *finish(Matching *m, Nodes bodies, const Type *type) {
    Checker *c = m->c;
    Span span = m->syntax->keyword;
    if (m->is_wrong) return build_poison(c->program);
    check_coverage(m);
    Label *done = label_new(c->program);
    Switch open = {0};
    VEC_EACH (i, bodies) {
        const Way *way = &m->ways[i];
        if (!way->is_chosen) close_switch(m, &open);
        Nodes *tries = way->is_chosen ? &case_for(m, &open, way)->tries : &m->steps;
        VEC_PUSH(c->arena, tries, try_arm(c, way, bodies.items[i], done));
    }
    close_switch(m, &open);
    Node *whole = quetzal_after(c, m->steps, build_op(c->program, span, OP_UNREACHABLE, NO_NODES));
    return type == &type_never ? whole : build_label(c->program, span, done, type, whole);
}

static Matching start(Checker *c, const Match *match) {
    Matching m = {.c = c, .syntax = match, .ways = ARENA_ARRAY(c->arena, Way, match->arms.count)};
    m.subject = quetzal_hold(c, &m.steps, quetzal_value(c, match->subject, NULL));
    return m;
}

Node *quetzal_match_statement(Checker *c, const Match *match) {
    Matching m = start(c, match);
    Nodes bodies = {0};
    bool can_reach_end = false;
    VEC_EACH (i, match->arms) {
        open_arm(&m, i);
        const Stmt *body = match->arms.items[i].statement;
        VEC_PUSH(c->arena, &bodies, build_statements(c->program, body->span, NODES(quetzal_statement(c, body))));
        scopes_leave(&c->module->variables);
        can_reach_end |= quetzal_can_reach_end(VEC_LAST(bodies));
    }
    return finish(&m, bodies, can_reach_end ? &type_void : &type_never);
}

Node *quetzal_match_expression(Checker *c, const Match *match, const Expected *context, Role role) {
    Matching m = start(c, match);
    Branches branches = quetzal_start_branches(context, role);
    VEC_EACH (i, match->arms) {
        open_arm(&m, i);
        quetzal_add_branch(c, &branches, match->arms.items[i].value);
        scopes_leave(&c->module->variables);
    }
    const Type *type = quetzal_finish_branches(c, &branches, match->keyword);
    return finish(&m, branches.values, type);
}
