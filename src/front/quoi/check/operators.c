// Checks the operands of an `@` operator by its row of the table, and builds the operation.
#include "front/quoi/check/check.h"

// One use of an operator, as its operands are checked in turn.
typedef struct {
    const Expr *expr;
    Node *operands[MAX_OPERANDS];
    const Binding *field;
    bool is_wrong;
    const Type *misfit; // Of an operand that was refused. Another of that type is the same mistake.
    bool is_misused;    // Another operator has been suggested, so what this one takes no longer matters.
} Operation;

// Operands ----------------------------------------------------------------------------------------------------------

static bool is_int_or_bool(const Type *type) {
    return type == &type_int || type == &type_bool;
}

// As in `@gte user age`.
static bool was_meant_as_get(Checker *c, const Expr *expr, const Type *first) {
    const Datatype *datatype = quoi_datatype_of(c, first);
    if (!datatype || expr->operands.count != 2) return false;
    const Expr *second = expr->operands.items[1];
    return second->kind == EXPR_NAME && scopes_find(&datatype->fields, second->head.text);
}

// Names the operator that does this job for a string or a list, if that is what was given.
static void suggest_other_operator(Checker *c, Diagnostic *error, Operation *operation, const Type *found) {
    const Operator *row = operation->expr->row;
    const char *other = found == &type_string ? row->for_strings : NULL;
    if (found->kind == TYPE_LIST) other = row->for_lists;
    if (!other) return;
    diag_help(c->diagnostics, error, MESSAGE(MSG_QUOI_USE_OTHER_OPERATOR, quoi_type_name(c, found), other));
    operation->is_misused = true;
}

static Node *require_kind(Checker *c, Operation *operation, uint32_t index, Node *node, bool fits, MessageId kind) {
    if (fits || node->type == &type_poison) return node;
    const Operator *row = operation->expr->row;
    const char *wanted = diag_phrase(c->diagnostics, MESSAGE(kind));
    Message message = MESSAGE(MSG_QUOI_WRONG_OPERAND, row->name, wanted, quoi_type_name(c, node->type));
    Diagnostic *error = diag_report(c->diagnostics, operation->expr->operands.items[index]->span, message);
    if (kind == MSG_A_STRING && is_int_or_bool(node->type))
        diag_help(c->diagnostics, error, MESSAGE(MSG_QUOI_CONVERT_WITH_STR));
    if (kind == MSG_QUOI_A_BOOL && node->type == &type_int)
        diag_help(c->diagnostics, error, MESSAGE(MSG_QUOI_COMPARE_WITH_ZERO));
    if (index == 0 || row->operands[1] == row->operands[0] || row->operands[1] == OPERAND_LIKE_FIRST)
        suggest_other_operator(c, error, operation, node->type);
    if (index == 0 && was_meant_as_get(c, operation->expr, node->type))
        diag_help(c->diagnostics, error, MESSAGE(MSG_DID_YOU_MEAN, "@get"));
    return build_poison(c->program);
}

static Node *check_variable_operand(Checker *c, Operation *operation, Node *node) {
    const Expr *operand = operation->expr->operands.items[0];
    if (operand->kind == EXPR_NAME)
        return require_kind(c, operation, 0, node, node->type == &type_int, MSG_QUOI_AN_INT);
    Message message = MESSAGE(MSG_QUOI_NEEDS_A_VARIABLE, operation->expr->row->name);
    diag_report_with(c->diagnostics, operand->span, message, MESSAGE(MSG_QUOI_STORE_IT_BACK));
    return build_poison(c->program);
}

static Node *check_text_operand(Checker *c, Operation *operation, uint32_t index, Node *node) {
    if (is_int_or_bool(node->type)) return build_op(c->program, node->span, OP_STR, NODES(node));
    return require_kind(c, operation, index, node, node->type == &type_string, MSG_QUOI_TEXT);
}

// Where the variable that `node` reads is declared, or the zeroed span.
static Span declaration_of(const Node *node) {
    return node->kind == NODE_GET ? node->variable->span : (Span){0};
}

static Node *require_operand(Checker *c, Operation *operation, uint32_t index, Node *node) {
    const Expr *operand = operation->expr->operands.items[index];
    const Type *type = node->type;
    const Node *first = index ? operation->operands[0] : node;
    switch (operation->expr->row->operands[index]) {
    case OPERAND_INT: return require_kind(c, operation, index, node, type == &type_int, MSG_QUOI_AN_INT);
    case OPERAND_BOOL: return require_kind(c, operation, index, node, type == &type_bool, MSG_QUOI_A_BOOL);
    case OPERAND_STRING: return require_kind(c, operation, index, node, type == &type_string, MSG_A_STRING);
    case OPERAND_INT_OR_BOOL:
        return require_kind(c, operation, index, node, is_int_or_bool(type), MSG_QUOI_INT_OR_BOOL);
    case OPERAND_LIST: return require_kind(c, operation, index, node, type->kind == TYPE_LIST, MSG_QUOI_A_LIST);
    case OPERAND_DATATYPE:
        return require_kind(c, operation, index, node, type->kind == TYPE_STRUCT, MSG_QUOI_A_DATATYPE);
    case OPERAND_TEXT: return check_text_operand(c, operation, index, node);
    case OPERAND_INT_VARIABLE: return check_variable_operand(c, operation, node);
    case OPERAND_LIKE_FIRST:
        if (first->type == &type_poison)
            return require_kind(c, operation, index, node, is_int_or_bool(type), MSG_QUOI_INT_OR_BOOL);
        return quoi_require_type(c, node, operand->span, first->type, operation->expr->operands.items[0]->span);
    case OPERAND_ELEMENT:
        if (first->type == &type_poison) break;
        return quoi_require_type(c, node, operand->span, first->type->element, declaration_of(first));
    case OPERAND_FIELD_VALUE:
        if (!operation->field) break;
        return quoi_require_type(c, node, operand->span, ((const Field *)operation->field->value)->type,
                                 operation->field->span);
    case OPERAND_FIELD_NAME:
    case OPERAND_NONE: break;
    }
    return node;
}

// Gives whether the operands after this one are worth checking.
static bool check_operand(Checker *c, Operation *operation, uint32_t index) {
    Node *given = quoi_check_value(c, operation->expr->operands.items[index]);
    bool is_excused = operation->is_misused || given->type == operation->misfit;
    Node *node = is_excused ? given : require_operand(c, operation, index, given);
    operation->operands[index] = node;
    operation->is_wrong |= node->type == &type_poison;
    if (node->type == &type_poison) operation->misfit = given->type;
    return index || !operation->misfit || !was_meant_as_get(c, operation->expr, given->type);
}

static void check_operands(Checker *c, Operation *operation) {
    const Expr *expr = operation->expr;
    VEC_EACH (i, expr->operands) {
        if (expr->row->operands[i] != OPERAND_FIELD_NAME) {
            if (!check_operand(c, operation, i)) return;
        } else if (!operation->is_wrong) {
            const Datatype *datatype = quoi_datatype_of(c, operation->operands[0]->type);
            operation->field = quoi_find_field(c, datatype, expr->operands.items[i]->head);
            operation->is_wrong = !operation->field;
        }
    }
}

// Operations --------------------------------------------------------------------------------------------------------

static Node *build_step(Program *program, Span span, Op op, Node *get) {
    Node *stepped = build_op(program, span, op, NODES(get, build_integer(program, span, &type_int, 1)));
    return build_set(program, span, get->variable, stepped);
}

static Node *build_or_minus_one(Checker *c, Span span, Node *optional) {
    Program *program = c->program;
    Nodes statements = {0};
    Variable *found = build_temporary(program, c->function, &statements, optional);
    Node *is_there = build_op(program, span, OP_IS_SOME, NODES(build_get(program, span, found)));
    Node *index = build_op(program, span, OP_UNWRAP, NODES(build_get(program, span, found)));
    VEC_PUSH(c->arena, &statements,
             build_if(program, span, is_there, index, build_integer(program, span, &type_int, -1)));
    return build_block(program, span, statements);
}

static uint32_t field_index(const Operation *operation) {
    return (uint32_t)((const Field *)operation->field->value - operation->operands[0]->type->fields.items);
}

static Node *build_operation(Checker *c, Operation *operation) {
    Program *program = c->program;
    const Operator *row = operation->expr->row;
    Span span = operation->expr->head.span;
    Node **operand = operation->operands;
    Nodes all = {operand, operation->expr->operands.count, 0};
    switch (row->form) {
    case FORM_PLAIN:
    case FORM_EDIT: return build_op(program, span, row->op, all);
    case FORM_DELETE:
        return build_op(program, span, row->op,
                        NODES(operand[0], operand[1], build_string(program, span, text_of(""))));
    case FORM_STEP: return build_step(program, span, row->op, operand[0]);
    case FORM_AND: return build_and(program, span, operand[0], operand[1]);
    case FORM_OR: return build_or(program, span, operand[0], operand[1]);
    case FORM_FIND: return build_or_minus_one(c, span, build_op(program, span, row->op, all));
    case FORM_GET: return build_field(program, span, operand[0], field_index(operation));
    case FORM_SET: return build_set_field(program, span, operand[0], field_index(operation), operand[2]);
    case FORM_NEW_VALUE:
    case FORM_NEW_LIST: break; // The parser makes expressions of other kinds for these.
    }
    return build_poison(program);
}

Node *quoi_check_operator(Checker *c, const Expr *expr) {
    Operation operation = {.expr = expr};
    check_operands(c, &operation);
    return operation.is_wrong ? build_poison(c->program) : build_operation(c, &operation);
}
