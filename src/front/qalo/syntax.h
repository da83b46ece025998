// Qalo as it is written. Every statement has a value, so statements are expressions here.
#pragma once

#include "front/dynamic_syntax.h"

typedef enum {
    OPERATOR_OR,
    OPERATOR_AND,
    OPERATOR_EQUAL,
    OPERATOR_NOT_EQUAL,
    OPERATOR_LESS,
    OPERATOR_GREATER,
    OPERATOR_LESS_OR_EQUAL,
    OPERATOR_GREATER_OR_EQUAL,
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_REMAINDER,
    OPERATOR_INDEX,
    OPERATOR_NOT,
    OPERATOR_NEGATE,
} Operator;

typedef enum {
    EXPR_ERROR,
    EXPR_INTEGER,
    EXPR_BOOL,
    EXPR_STRING,
    EXPR_NAME,
    EXPR_ARRAY,
    EXPR_MAP,
    EXPR_FUNCTION,
    EXPR_OPERATION,
    EXPR_CALL,
    EXPR_IF,
    EXPR_BLOCK,
    EXPR_LET,
    EXPR_ASSIGN,
    EXPR_RETURN,
} ExprKind;

typedef struct Expr Expr;
typedef VEC(Expr *) Exprs;

struct Expr {
    ExprKind kind;
    Span span; // Where an error in it is shown: its operator, its keyword, or the name that it sets.
    union {
        int64_t integer;
        bool boolean;
        Text string;
        const char *name;
        Exprs items;    // Of an array or a block.
        Expr *returned; // May be NULL.
        struct {
            VEC(Text) keys;
            Exprs values;
        } map;
        struct {
            Names parameters;
            Expr *body;
        } function;
        struct {
            Operator which;
            Expr *left, *right; // `right` is NULL for a unary operator.
        } operation;
        struct {
            Expr *callee;
            Exprs arguments;
        } call;
        struct {
            Expr *condition, *then, *otherwise; // `otherwise` may be NULL. The span is the condition's.
        } branch;
        struct {
            const char *name;
            Expr *value;
        } binding; // A let or an assignment.
    };
};

typedef struct {
    VEC(Exprs) files;     // The statements of each source.
    Table assigned_names; // All that stand on the left of an assignment.
    Skipped *skipped;
    bool is_cut_short; // It passed a limit, and must not be lowered.
} Syntax;

extern const Habit qalo_habits[];

Syntax qalo_parse(FrontJob *job);
void qalo_lower(FrontJob *job, const Syntax *syntax);
