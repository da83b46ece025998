// Holds a file to the first edition's grammar:
//
//   program   = { proc }
//   proc      = "proc" NAME "(" [ NAME type { "," NAME type } ] ")" [ type ] "{" { statement } "}"
//   statement = "let" NAME type "=" ( atom | call ) ";" | call ";" | "return" NAME ";"
//   call      = NAME "(" [ atom { "," atom } ] ")"
//   atom      = NAME | [ "-" ] DIGITS | STRING
//   type      = "int" | "string"
#include "front/quetzal/syntax/grammar.h"

#include <string.h>

typedef struct {
    Diagnostics *diagnostics;
    const Source *source;
} Restrictor;

static void refuse(const Restrictor *r, Span span, Message message, Message help) {
    diag_report_with(r->diagnostics, span, message, help);
}

// For what has no way round it.
static void refuse_feature(const Restrictor *r, Span span, MessageId feature) {
    Message message = MESSAGE(MSG_QUETZAL_LATER_FEATURE, diag_phrase(r->diagnostics, MESSAGE(feature)));
    refuse(r, span, message, MESSAGE(MSG_QUETZAL_USE_EDITION_2));
}

static void refuse_trailing_comma(const Restrictor *r, Span comma) {
    if (comma.start) refuse_feature(r, comma, MSG_QUETZAL_TRAILING_COMMAS);
}

static const char *text_at(const Restrictor *r, uint32_t offset) {
    return r->source->text.bytes + (offset - r->source->base);
}

// Comments ----------------------------------------------------------------------------------------------------------

// Between two tokens there is only white space and comments, so the first slash opens a comment.
static void restrict_gap(const Restrictor *r, Span gap) {
    const char *start = text_at(r, gap.start);
    const char *slash = memchr(start, '/', gap.end - gap.start);
    if (!slash) return;
    uint32_t at = gap.start + (uint32_t)(slash - start);
    refuse(r, (Span){at, at + 2}, MESSAGE(MSG_QUETZAL_COMMENT), MESSAGE(MSG_QUETZAL_REMOVE_OR_UPGRADE));
}

static void restrict_comments(const Restrictor *r) {
    const char *text = r->source->text.bytes;
    uint32_t gap_start = r->source->base + (strncmp(text, "#!", 2) == 0 ? (uint32_t)strcspn(text, "\n") : 0);
    Scanner scanner = scanner_new(r->diagnostics->arena, &quetzal_first_lexicon, r->source);
    Token token;
    do {
        token = scanner_next(&scanner);
        if (token.kind != TOKEN_INVALID) restrict_gap(r, (Span){gap_start, token.span.start});
        gap_start = token.span.end;
    } while (token.kind != TOKEN_END);
}

// Types and expressions ---------------------------------------------------------------------------------------------

static void restrict_type(const Restrictor *r, TypeSyntax *type) {
    if (!type || type->kind == SYNTAX_POISON) return;
    if (type->kind == SYNTAX_NAMED &&
        type->span.end - type->span.start == type->name.span.end - type->name.span.start) {
        const char *name = type->name.text;
        bool is_later = strcmp(name, "float") == 0 || strcmp(name, "bool") == 0 || strcmp(name, "c_ptr") == 0 ||
                        strcmp(name, "bytes") == 0;
        if (!is_later) return; // Any other name is unknown, or that of a struct, which is refused by itself.
    }
    refuse(r, type->span, MESSAGE(MSG_QUETZAL_LATER_TYPE), MESSAGE(MSG_QUETZAL_USE_EDITION_2));
    type->kind = SYNTAX_POISON;
}

static void refuse_operator(const Restrictor *r, const Expr *expr) {
    Op op = expr->operation.sign->op;
    const char *call = op == OP_ADD        ? "suma(a, b)"
                       : op == OP_SUBTRACT ? "sub(a, b)"
                       : op == OP_MULTIPLY ? "mult(a, b)"
                       : op == OP_NEGATE   ? "sub(0, a)"
                                           : NULL;
    Message help = call ? MESSAGE(MSG_QUETZAL_CALL_OR_UPGRADE, call) : MESSAGE(MSG_QUETZAL_USE_EDITION_2);
    refuse(r, expr->operation.at, MESSAGE(MSG_QUETZAL_OPERATOR), help);
}

static bool is_plain_decimal(const Restrictor *r, Span span) {
    const char *digit = text_at(r, span.end);
    const char *start = text_at(r, span.start);
    while (digit > start && digit[-1] >= '0' && digit[-1] <= '9') digit--;
    return digit == start || !strchr("_xXabcdefABCDEF", digit[-1]);
}

// Reports the expression unless it is an atom, and gives whether it is one.
static bool check_atom(const Restrictor *r, const Expr *expr) {
    MessageId feature = MSG_QUETZAL_PARENTHESES;
    switch (expr->kind) {
    case EXPR_POISON: return true;
    case EXPR_NAME:
    case EXPR_STRING:
        if (!expr->in_parentheses) return true;
        break;
    case EXPR_INTEGER:
        if (expr->in_parentheses) break;
        if (is_plain_decimal(r, expr->span)) return true;
        feature = MSG_QUETZAL_NUMBER_FORMS;
        break;
    case EXPR_UNARY:
    case EXPR_BINARY: refuse_operator(r, expr); return false;
    case EXPR_CALL:
        refuse(r, expr->span, MESSAGE(MSG_QUETZAL_NESTED_CALL), MESSAGE(MSG_QUETZAL_BIND_OR_UPGRADE));
        return false;
    case EXPR_FLOAT:
    case EXPR_BOOL:
    case EXPR_NIL:
    case EXPR_LIST:
    case EXPR_MAP:
    case EXPR_TUPLE:
    case EXPR_ITEM:
        refuse(r, expr->span, MESSAGE(MSG_QUETZAL_LATER_TYPE), MESSAGE(MSG_QUETZAL_USE_EDITION_2));
        return false;
    case EXPR_INTERPOLATION: feature = MSG_QUETZAL_INTERPOLATION; break;
    case EXPR_CLOSURE: feature = MSG_QUETZAL_PROCS_AS_VALUES; break;
    case EXPR_INDEX: feature = MSG_QUETZAL_INDEXING; break;
    case EXPR_FIELD: feature = MSG_QUETZAL_STRUCTS; break;
    case EXPR_VARIANT: feature = MSG_QUETZAL_ENUMS; break;
    case EXPR_TRY:
    case EXPR_CATCH: feature = MSG_QUETZAL_FALLIBLE_CALLS; break;
    case EXPR_IF:
    case EXPR_MATCH:
    case EXPR_LEAP: feature = MSG_QUETZAL_BRANCHES; break;
    }
    refuse_feature(r, expr->span, feature);
    return false;
}

static void restrict_atom(const Restrictor *r, Expr *expr) {
    if (!check_atom(r, expr)) expr->kind = EXPR_POISON;
}

static void restrict_call(const Restrictor *r, Expr *expr) {
    const Expr *callee = expr->call.callee;
    bool is_plain = callee->kind == EXPR_NAME && !callee->in_parentheses;
    if (!is_plain)
        refuse_feature(r, callee->span,
                       callee->kind == EXPR_FIELD     ? MSG_QUETZAL_METHODS
                       : callee->kind == EXPR_VARIANT ? MSG_QUETZAL_ENUMS
                                                      : MSG_QUETZAL_PROCS_AS_VALUES);
    if (expr->in_parentheses) refuse_feature(r, expr->span, MSG_QUETZAL_PARENTHESES);
    refuse_trailing_comma(r, expr->call.trailing_comma);
    VEC_EACH (i, expr->call.arguments) restrict_atom(r, expr->call.arguments.items[i].value);
    if (!is_plain) expr->kind = EXPR_POISON;
}

static void restrict_value(const Restrictor *r, Expr *expr) {
    if (expr->kind == EXPR_CALL)
        restrict_call(r, expr);
    else
        restrict_atom(r, expr);
}

// Statements and declarations ---------------------------------------------------------------------------------------

static void restrict_let(const Restrictor *r, Stmt *stmt) {
    Let *let = &stmt->let;
    if (let->type && let->type->kind == SYNTAX_POISON) return;
    if (let->target->kind == PATTERN_TUPLE) {
        refuse(r, let->target->span, MESSAGE(MSG_QUETZAL_LATER_TYPE), MESSAGE(MSG_QUETZAL_USE_EDITION_2));
        let->value->kind = EXPR_POISON;
        return;
    }
    Name name = let->target->name;
    if (let->is_var)
        refuse(r, stmt->start, MESSAGE(MSG_QUETZAL_REASSIGNMENT), MESSAGE(MSG_QUETZAL_NEW_NAME_OR_UPGRADE));
    else if (!let->type)
        refuse(r, name.span, MESSAGE(MSG_QUETZAL_MISSING_TYPE, name.text),
               MESSAGE(MSG_QUETZAL_TYPE_OR_UPGRADE, name.text, let->value->kind == EXPR_STRING ? "string" : "int"));
    restrict_type(r, let->type);
    if (let->type && let->type->kind == SYNTAX_POISON)
        let->value->kind = EXPR_POISON;
    else
        restrict_value(r, let->value);
}

static void restrict_return(const Restrictor *r, Stmt *stmt) {
    if (stmt->value && stmt->value->kind == EXPR_NAME && !stmt->value->in_parentheses) return;
    if (stmt->value)
        refuse(r, stmt->value->span, MESSAGE(MSG_QUETZAL_RETURN_NEEDS_NAME), MESSAGE(MSG_QUETZAL_BIND_OR_UPGRADE));
    else
        refuse(r, stmt->start, MESSAGE(MSG_QUETZAL_RETURN_NEEDS_NAME), MESSAGE(MSG_QUETZAL_REMOVE_OR_UPGRADE));
    stmt->kind = STMT_POISON;
}

static void restrict_statement(const Restrictor *r, Stmt *stmt) {
    switch (stmt->kind) {
    case STMT_POISON: return;
    case STMT_LET: restrict_let(r, stmt); return;
    case STMT_EXPRESSION: restrict_value(r, stmt->value); return;
    case STMT_RETURN: restrict_return(r, stmt); return;
    case STMT_ASSIGNMENT:
        refuse(r, stmt->assignment.at, MESSAGE(MSG_QUETZAL_REASSIGNMENT), MESSAGE(MSG_QUETZAL_NEW_NAME_OR_UPGRADE));
        break;
    case STMT_IF:
    case STMT_MATCH: refuse_feature(r, stmt->start, MSG_QUETZAL_BRANCHES); break;
    case STMT_WHILE:
    case STMT_FOR:
    case STMT_BREAK:
    case STMT_CONTINUE: refuse_feature(r, stmt->start, MSG_QUETZAL_LOOPS); break;
    case STMT_BLOCK: refuse_feature(r, stmt->start, MSG_QUETZAL_INNER_BLOCKS); break;
    }
    stmt->kind = STMT_POISON;
}

static void restrict_body(const Restrictor *r, Block *body) {
    VEC_EACH (i, body->statements) {
        Stmt *stmt = body->statements.items[i];
        bool is_return = stmt->kind == STMT_RETURN;
        restrict_statement(r, stmt);
        if (!is_return || i + 1 == body->statements.count) continue;
        const Stmt *next = body->statements.items[i + 1];
        if (next->kind != STMT_POISON)
            refuse(r, next->span, MESSAGE(MSG_QUETZAL_AFTER_RETURN), MESSAGE(MSG_QUETZAL_RETURN_GOES_LAST));
        body->statements.count = i + 1;
    }
}

static void restrict_proc(const Restrictor *r, Proc *proc) {
    VEC_EACH (i, proc->parameters) restrict_type(r, proc->parameters.items[i].type);
    refuse_trailing_comma(r, proc->trailing_comma);
    restrict_type(r, proc->result);
    restrict_body(r, &proc->body);
}

static void refuse_declaration(const Restrictor *r, Decl *decl, MessageId feature) {
    refuse_feature(r, decl->start, feature);
    decl->kind = DECL_POISON;
}

static void restrict_declaration(const Restrictor *r, Decl *decl) {
    if (decl->is_private && decl->kind == DECL_PROC) refuse_feature(r, decl->start, MSG_QUETZAL_PRIVATE_NAMES);
    switch (decl->kind) {
    case DECL_POISON: return;
    case DECL_PROC:
        if (decl->linkage == LINKAGE_INTERNAL && !decl->type_parameters.count) {
            restrict_proc(r, decl->proc);
            return;
        }
        refuse_declaration(r, decl, decl->type_parameters.count ? MSG_QUETZAL_GENERICS : MSG_QUETZAL_C_PROCS);
        return;
    case DECL_STRUCT: refuse_declaration(r, decl, MSG_QUETZAL_STRUCTS); return;
    case DECL_ENUM: refuse_declaration(r, decl, MSG_QUETZAL_ENUMS); return;
    case DECL_TEST: refuse_declaration(r, decl, MSG_QUETZAL_TESTS); return;
    case DECL_IMPORT:
        refuse_feature(r, decl->start, MSG_QUETZAL_IMPORTS);
        decl->quoted.span = (Span){0};
        decl->name = decl->standard_module = (Name){0};
        return;
    case DECL_STATEMENT:
        if (decl->statement->let.value->kind != EXPR_POISON) refuse_feature(r, decl->start, MSG_QUETZAL_GLOBALS);
        decl->statement->let.value->kind = EXPR_POISON;
        return;
    }
}

void quetzal_restrict(Diagnostics *diagnostics, File *file) {
    Restrictor r = {diagnostics, file->source};
    restrict_comments(&r);
    VEC_EACH (i, file->declarations) restrict_declaration(&r, file->declarations.items[i]);
}
