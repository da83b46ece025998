// Checks the making of a struct, or of a variant of an enum.
#include "front/quetzal/check/calls/call.h"
#include "front/quetzal/check/generics/generic.h"
#include "front/quetzal/check/record.h"

enum { MOST_FIELDS_NAMED = 5 };

typedef struct {
    Checker *c;
    const Call *call;
    const Type *type; // While its type arguments are unknown, the generic's template.
    const Record *record;
    Table labels;           // The argument that gives each field, by the field's name.
    const FieldInfo **aims; // The field that each argument gives, or NULL.
} Making;

// Which argument is which field -------------------------------------------------------------------------------------

// The first few fields that must still be given, each between `before` and `after`. The cost follows the size of the
// call, and not that of the struct.
static const char *list_missing(const Making *m, const char *before, const char *after) {
    Buffer out = {.arena = m->c->arena};
    uint32_t named = 0;
    for (uint32_t i = 0; i < m->record->required.count && named <= MOST_FIELDS_NAMED; i++) {
        const char *name = m->record->required.items[i]->syntax->name.text;
        if (table_get(&m->labels, text_of(name))) continue;
        if (named) buffer_add(&out, text_of(", "));
        if (named++ == MOST_FIELDS_NAMED)
            buffer_add(&out, text_of("..."));
        else
            buffer_format(&out, "%s%s%s", before, name, after);
    }
    return buffer_text(&out).bytes;
}

// The field that an argument is for, or NULL once it has reported why there is none.
static const FieldInfo *field_for(Making *m, const Argument *argument) {
    Checker *c = m->c;
    Name label = argument->label;
    const FieldInfo *field = table_get(&m->record->fields_by_name, text_of(label.text));
    quetzal_offer_fields(c, label.span, m->record);
    if (field) quetzal_record_use(c, label.span, field->syntax->name);
    if (!field) {
        quetzal_report_unknown_label(c, m->record, label);
        return NULL;
    }
    TableEntry *entry = table_entry(c->arena, &m->labels, text_of(label.text));
    const Argument *first = entry->value;
    if (first) {
        Diagnostic *error = diag_report(c->diagnostics, label.span, MESSAGE(MSG_REPEATED_FIELD, label.text));
        diag_note(c->diagnostics, error, first->label.span, MESSAGE(MSG_FIRST_DECLARED_HERE, label.text));
        return NULL;
    }
    entry->value = (void *)argument;
    return field;
}

static bool check_all_given(const Making *m) {
    Checker *c = m->c;
    const char *missing = list_missing(m, "`", "`");
    if (!*missing) return true;
    Name name = m->record->name;
    Diagnostic *error =
        diag_report(c->diagnostics, m->call->name.span, MESSAGE(MSG_QUETZAL_MISSING_FIELDS, name.text, missing));
    diag_note(c->diagnostics, error, name.span, MESSAGE(MSG_DECLARED_HERE, name.text));
    quetzal_help(c, error, MESSAGE(MSG_QUETZAL_ADD_FIELDS, list_missing(m, "", ": ...")));
    return false;
}

static bool aim_by_name(Making *m) {
    bool are_known = true;
    for (uint32_t i = 0; i < m->call->count; i++) {
        m->aims[i] = field_for(m, &m->call->arguments[i]);
        if (!m->aims[i]) are_known = false;
    }
    return are_known && check_all_given(m);
}

static bool aim_in_order(Making *m) {
    const Record *record = m->record;
    if (m->call->count != record->fields.count) {
        report_argument_count(m->c->diagnostics, m->call->span, record->name.text, record->fields.count, m->call->count,
                              record->name.span);
        return false;
    }
    VEC_EACH (i, record->fields) m->aims[i] = record->fields.items[i];
    return true;
}

// Gives false once it has reported that the arguments are not the fields.
static bool aim(Making *m) {
    Checker *c = m->c;
    const Call *call = m->call;
    bool is_variant = m->type->kind == TYPE_ENUM;
    bool by_name = !is_variant || (call->count && call->arguments[0].label.text);
    for (uint32_t i = 0; i < call->count; i++) {
        if ((call->arguments[i].label.text != NULL) == by_name) continue;
        quetzal_offer_fields(c, call->arguments[i].value->span, m->record);
        const char *name = m->record->name.text;
        const char *form = text_format(c->arena, "%s(%s)", call->name.text, list_missing(m, "", ": ..."));
        quetzal_refuse(c, call->arguments[i].value->span,
                       MESSAGE(is_variant ? MSG_QUETZAL_SOME_LABELLED : MSG_QUETZAL_UNLABELLED_FIELD, name),
                       MESSAGE(MSG_WRITE_INSTEAD, form));
        return false;
    }
    return by_name ? aim_by_name(m) : aim_in_order(m);
}

// Values ------------------------------------------------------------------------------------------------------------

static Nodes check_values(const Making *m) {
    Nodes values = {0};
    for (uint32_t i = 0; i < m->call->count; i++) {
        const FieldInfo *field = m->aims[i];
        Expected expected = quetzal_anything;
        if (field)
            expected = (Expected){field->type, field->syntax->name.span, MSG_QUETZAL_FIELD_DECLARED,
                                  .name = field->syntax->name.text};
        VEC_PUSH(m->c->arena, &values, quetzal_argument_as(m->c, m->call, i, &expected));
    }
    return values;
}

// Goes from the template to the instance that the arguments call for, which may be poison.
static Nodes infer_values(Making *m, const Symbol *generic, const Expected *context) {
    Checker *c = m->c;
    const TypedName **fields = ARENA_ARRAY(c->arena, const TypedName *, m->call->count);
    for (uint32_t i = 0; i < m->call->count; i++) fields[i] = m->aims[i]->syntax;
    Nodes values = {0};
    const Type **arguments = quetzal_infer(c, m->call, generic, fields, context, &values);
    m->type = quetzal_type_instance(c, generic, arguments, m->call->name.span);
    if (m->type != &type_poison) m->record = quetzal_nominal(c, m->type)->records.items[m->record->index];
    return values;
}

static Node *assemble(const Making *m, Nodes values) {
    Checker *c = m->c;
    const Record *record = m->record;
    Span span = m->call->span;
    uint32_t *indexes = ARENA_ARRAY(c->arena, uint32_t, record->fields.count);
    VEC_EACH (i, values) indexes[i] = m->aims[i]->index;
    if (m->type->kind == TYPE_ENUM)
        return build_variant(c->program, c->routine.function, span, m->type, record->index, values, indexes);
    VEC_EACH (i, record->fields) {
        FieldInfo *field = record->fields.items[i];
        if (table_get(&m->labels, text_of(field->syntax->name.text))) continue;
        indexes[values.count] = i;
        VEC_PUSH(c->arena, &values, quetzal_default(c, quetzal_nominal(c, m->type), field, span));
    }
    return build_struct(c->program, c->routine.function, span, m->type, values, indexes);
}

static Node *make(Checker *c, const Call *call, const Type *type, const Record *record, const Expected *context) {
    Making m = {c, call, type, record, .aims = ARENA_ARRAY(c->arena, const FieldInfo *, call->count)};
    if (!aim(&m)) {
        check_values(&m);
        return build_poison(c->program);
    }
    const Symbol *symbol = quetzal_nominal(c, type)->symbol;
    bool is_template = quetzal_is_generic(symbol) && type == symbol->type;
    Nodes values = is_template ? infer_values(&m, symbol, context) : check_values(&m);
    return m.type == &type_poison ? build_poison(c->program) : assemble(&m, values);
}

// Structs and variants ----------------------------------------------------------------------------------------------

// The instance of `symbol` that the context wants, or else its own type.
static const Type *type_to_make(Checker *c, const Symbol *symbol, const Expected *context) {
    const Type *wanted = quetzal_wanted(context, symbol->type->kind);
    const Nominal *nominal = wanted ? quetzal_nominal(c, wanted) : NULL;
    return nominal && nominal->symbol == symbol ? wanted : symbol->type;
}

Node *quetzal_construct(Checker *c, const Call *call, const Symbol *structure, const Expected *context) {
    const Type *type = type_to_make(c, structure, context);
    return make(c, call, type, quetzal_nominal(c, type)->records.items[0], context);
}

static const Type *enum_to_make(Checker *c, const Expr *name, const Expected *context) {
    if (name->kind == EXPR_FIELD) {
        const Symbol *symbol = quetzal_enum_before_dot(c, name);
        Path path;
        if (quetzal_as_path(c, name->field.object, &path) && path.import) quetzal_note_use(c, path.import, name->span);
        quetzal_note_use(c, symbol, name->span);
        quetzal_record_use(c, path.name.span, symbol->name);
        return type_to_make(c, symbol, context);
    }
    const Type *wanted = quetzal_wanted(context, TYPE_ENUM);
    if (wanted) return wanted;
    const char *spelling = quetzal_text(c, name->span);
    if (context) return quetzal_refuse_untyped(c, name, context, spelling, NULL)->type;
    quetzal_refuse(c, name->span, MESSAGE(MSG_QUETZAL_NEEDS_CONTEXT, spelling),
                   MESSAGE(MSG_QUETZAL_NAME_THE_ENUM, name->variant.text));
    return &type_poison;
}

static bool check_parentheses(Checker *c, const Expr *name, const Record *variant, bool is_called) {
    if (is_called == (variant->fields.count > 0)) return true;
    const char *spelling = quetzal_text(c, name->span);
    MessageId message = is_called ? MSG_QUETZAL_VARIANT_HAS_NO_FIELDS : MSG_QUETZAL_VARIANT_HAS_FIELDS;
    Diagnostic *error = diag_report(c->diagnostics, name->span, MESSAGE(message, variant->name.text));
    diag_note(c->diagnostics, error, variant->name.span, MESSAGE(MSG_DECLARED_HERE, variant->name.text));
    quetzal_help(c, error,
                 MESSAGE(MSG_WRITE_INSTEAD, is_called ? spelling : text_format(c->arena, "%s(...)", spelling)));
    return false;
}

Node *quetzal_variant(Checker *c, const Expr *name, const Call *call, const Expected *context) {
    const Type *type = enum_to_make(c, name, context);
    Name own = name->kind == EXPR_FIELD ? name->field.name : name->variant;
    const Record *variant = type == &type_poison ? NULL : quetzal_find_variant(c, type, own);
    Call bare = {.span = name->span, .name = {quetzal_text(c, name->span), name->span}};
    if (variant && check_parentheses(c, name, variant, call != NULL))
        return make(c, call ? call : &bare, type, variant, context);
    return quetzal_give_up_call(c, call ? call : &bare, 0);
}
