// Resolves types, declares datatypes, and gives every type its zero value.
#include "front/host.h"
#include "front/quoi/check/check.h"
#include "front/quoi/syntax/habits.h"

#include <string.h>

typedef VEC(Datatype *) Datatypes;

Datatype *quoi_datatype_of(const Checker *c, const Type *type) {
    return type->kind == TYPE_STRUCT ? table_get(&c->datatype_of, KEY_OF_ADDRESS(type)) : NULL;
}

const char *quoi_type_name(Checker *c, const Type *type) {
    enum { LONGEST = 200 };
    Buffer name = {.arena = c->arena};
    for (; type->kind == TYPE_LIST && name.size < LONGEST; type = type->element) buffer_add(&name, text_of("list "));
    buffer_add(&name, text_of(type->kind == TYPE_LIST ? "..." : type_name(c->arena, type)));
    return buffer_text(&name).bytes;
}

static void report_unknown_type(Checker *c, Name name) {
    static const char *const primitives[] = {"int", "bool", "string"};
    if (skipped_may_declare(c->file->skipped, name)) return;
    Diagnostic *error = diag_report(c->diagnostics, name.span, MESSAGE(MSG_UNKNOWN_TYPE, name.text));
    quoi_help_with_type(c->diagnostics, error, name.text);
    if (report_suggestion(c->diagnostics, error, &c->datatypes, name.text)) return;
    Suggestion suggestion = suggest_start(c->diagnostics, text_of(name.text));
    for (size_t i = 0; i < COUNT_OF(primitives); i++) suggest_consider(&suggestion, text_of(primitives[i]));
    suggest_help(&suggestion, error);
}

// Gives the poison type for an unknown name, and reports nothing.
static const Type *find_type(Checker *c, const TypeSyntax *syntax) {
    const Type *type = syntax->primitive;
    if (!type) {
        const Binding *binding = scopes_find(&c->datatypes, syntax->name.text);
        type = binding ? ((const Datatype *)binding->value)->type : host_type_named(c->job, syntax->name.text);
        if (!type) return &type_poison;
    }
    for (uint32_t i = 0; i < syntax->lists; i++) type = type_list(&c->program->types, type);
    return type;
}

const Type *quoi_resolve_type(Checker *c, const TypeSyntax *syntax) {
    const Type *type = find_type(c, syntax);
    if (c->job->recorder && !syntax->primitive) quoi_record_use(c, &c->datatypes, syntax->name);
    if (c->job->recorder && syntax->primitive) recorder_use_builtin_type(c->job->recorder, syntax->name);
    if (type == &type_poison) report_unknown_type(c, syntax->name);
    return type;
}

// Zero values -------------------------------------------------------------------------------------------------------

Node *quoi_zero_value(Checker *c, Span span, const Type *type) {
    if (type == &type_int || type == &type_bool) return build_integer(c->program, span, type, 0);
    if (type == &type_string) return build_string(c->program, span, text_of(""));
    if (type->kind == TYPE_POINTER) return build_nil(c->program, span, type); // No object of the host's yet.
    if (type->kind == TYPE_LIST) return build_node(c->program, NODE_LIST, span, type, NO_NODES);
    const Datatype *datatype = quoi_datatype_of(c, type);
    return datatype ? build_call(c->program, span, datatype->make_zero, NO_NODES) : build_poison(c->program);
}

// A function makes each datatype's zero value, because written out in place it could be exponentially large.
static void define_make_zero(Checker *c, const Datatype *datatype) {
    Span span = datatype->syntax->name.span;
    Nodes fields = {0};
    VEC_EACH (i, datatype->type->fields)
        VEC_PUSH(c->arena, &fields, quoi_zero_value(c, span, datatype->type->fields.items[i].type));
    datatype->make_zero->body = build_node(c->program, NODE_STRUCT, span, datatype->type, fields);
}

// Datatypes that contain themselves ---------------------------------------------------------------------------------

// The field through which the search last left a datatype.
static Span current_field(const Datatype *datatype) {
    return datatype->fields.bindings.items[datatype->visited_fields - 1]->span;
}

// `path` ends with the datatypes of a cycle, the first of which is `start`.
static void report_cycle(Checker *c, Datatypes path, const Datatype *start) {
    const Datatype *first = start;
    for (uint32_t i = path.count - 1; path.items[i] != start; i--)
        if (current_field(path.items[i]).start < current_field(first).start) first = path.items[i];
    const Field *field = &first->type->fields.items[first->visited_fields - 1];
    Message message = MESSAGE(MSG_QUOI_CONTAINS_ITSELF, first->type->name, field->name);
    diag_report_with(c->diagnostics, current_field(first), message,
                     MESSAGE(MSG_QUOI_HOLD_IT_IN_A_LIST, field->type->name, field->name));
}

// A depth-first search with a stack of its own, since a chain of datatypes may be as long as the file allows.
static void search_for_cycle(Checker *c, Datatype *root, Datatypes *path) {
    root->visit = VISIT_UNDER_WAY;
    VEC_PUSH(c->arena, path, root);
    bool found = false;
    while (path->count) {
        Datatype *outer = VEC_LAST(*path);
        if (found || outer->visited_fields == outer->type->fields.count) {
            outer->visit = VISIT_DONE;
            path->count--;
            continue;
        }
        Datatype *inner = quoi_datatype_of(c, outer->type->fields.items[outer->visited_fields++].type);
        if (!inner || inner->visit == VISIT_DONE) continue;
        found = inner->visit == VISIT_UNDER_WAY;
        if (found) report_cycle(c, *path, inner);
        if (!found) VEC_PUSH(c->arena, path, inner);
        inner->visit = VISIT_UNDER_WAY;
    }
}

// Declaring datatypes -----------------------------------------------------------------------------------------------

static bool is_unchanged(Checker *c, const Datatype *old, const DatatypeSyntax *syntax) {
    if (old->type->fields.count != syntax->fields.count) return false;
    VEC_EACH (i, syntax->fields) {
        Field field = old->type->fields.items[i];
        Declarator again = syntax->fields.items[i];
        if (strcmp(field.name, again.name.text) != 0 || field.type != find_type(c, again.type)) return false;
    }
    return true;
}

// At the prompt, datatypes that are entered again just as they were stay the same types.
static bool changes_a_datatype(Checker *c) {
    VEC_EACH (i, c->file->body.statements) {
        const Stmt *stmt = c->file->body.statements.items[i];
        const Binding *old = stmt->kind == STMT_DATATYPE ? scopes_find(&c->datatypes, stmt->datatype->name.text) : NULL;
        if (old && !is_unchanged(c, old->value, stmt->datatype)) return true;
    }
    return false;
}

static Datatype *add_datatype(Checker *c, const DatatypeSyntax *syntax) {
    Name name = syntax->name;
    Datatype *datatype = ARENA_NEW(c->arena, Datatype);
    *datatype = (Datatype){syntax, type_struct(&c->program->types, name.text), .fields = {.arena = c->arena}};
    datatype->make_zero =
        function_new(c->program, text_format(c->arena, "%s.zero", name.text), name.span, datatype->type);
    datatype->make_zero->is_glue = true;
    table_entry(c->arena, &c->datatype_of, KEY_OF_ADDRESS(datatype->type))->value = datatype;
    scopes_add(&c->datatypes, name.text, name.span, datatype);
    if (c->job->recorder) quoi_record_datatype(c, syntax);
    return datatype;
}

static void add_fields(Checker *c, Datatype *datatype) {
    Type *type = datatype->type;
    VEC_EACH (i, datatype->syntax->fields) {
        Declarator field = datatype->syntax->fields.items[i];
        const Type *field_type = quoi_resolve_type(c, field.type);
        if (quoi_is_duplicate(c, &datatype->fields, field.name)) continue;
        VEC_PUSH(c->arena, &type->fields, ((Field){field.name.text, field_type}));
        scopes_add(&datatype->fields, field.name.text, field.name.span, NULL);
    }
    VEC_EACH (i, type->fields) datatype->fields.bindings.items[i]->value = &type->fields.items[i];
}

void quoi_declare_datatypes(Checker *c) {
    bool keeps_old = !changes_a_datatype(c);
    Datatypes added = {0};
    VEC_EACH (i, c->file->body.statements) {
        const Stmt *stmt = c->file->body.statements.items[i];
        if (stmt->kind != STMT_DATATYPE || quoi_is_duplicate(c, &c->datatypes, stmt->datatype->name)) continue;
        if (!keeps_old || !scopes_find(&c->datatypes, stmt->datatype->name.text))
            VEC_PUSH(c->arena, &added, add_datatype(c, stmt->datatype));
    }
    VEC_EACH (i, added) add_fields(c, added.items[i]);
    VEC_EACH (i, added) define_make_zero(c, added.items[i]);
    Datatypes path = {0};
    VEC_EACH (i, added)
        if (added.items[i]->visit == VISIT_NOT_YET) search_for_cycle(c, added.items[i], &path);
}
