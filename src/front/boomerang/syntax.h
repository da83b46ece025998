// Boomerang as it is written.
#pragma once

#include "front/dynamic_syntax.h"

typedef enum {
    OPERATOR_EQUAL,
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_SEND, // `<-`
    OPERATOR_AT,
    OPERATOR_NOT,
    OPERATOR_NEGATE,
} Operator;

typedef struct Expr Expr;
typedef struct Stmt Stmt;
typedef VEC(Expr *) Exprs;
typedef VEC(Stmt *) Stmts;

typedef enum {
    EXPR_ERROR,
    EXPR_NUMBER,
    EXPR_BOOL,
    EXPR_STRING,
    EXPR_INTERPOLATION,
    EXPR_NAME,
    EXPR_LIST,
    EXPR_FUNCTION,
    EXPR_OPERATION,
} ExprKind;

struct Expr {
    ExprKind kind;
    Span span; // Where an error in it is shown: its operator, or else its first token.
    union {
        double number;
        bool boolean;
        Text string;
        const char *name;
        Exprs items; // Of a list; the pieces of text and the expressions of an interpolation.
        struct {
            Names parameters;
            Stmts body;
        } function;
        struct {
            Operator which;
            Expr *left, *right; // `right` is NULL for a unary operator.
        } operation;
    };
};

typedef enum { STMT_EXPRESSION, STMT_ASSIGN, STMT_PRINT, STMT_RETURN, STMT_IF } StmtKind;

struct Stmt {
    StmtKind kind;
    Span span;        // Of the name that is assigned, of the condition, or else of the first token.
    Expr *value;      // The condition of an `if`; the arguments of a `print`, as a list.
    const char *name; // That is assigned.
    Stmts body;       // Of an `if`.
};

typedef struct {
    VEC(Stmts) files; // The statements of each source.
    Skipped *skipped;
    bool is_cut_short; // It passed a limit, and must not be lowered.
} Syntax;

extern const Habit boomerang_habits[];

Syntax boomerang_parse(FrontJob *job);
void boomerang_lower(FrontJob *job, const Syntax *syntax);
