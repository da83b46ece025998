// The syntax tree of a Quoi file: what the parser makes and the checker reads. A statement that failed to parse is
// left out, so every tree here is whole.
#pragma once

#include "front/front.h"
#include "front/quoi/syntax/operators.h"
#include "front/syntax/skipped.h"

// `list list int` is `int` within two lists.
typedef struct {
    Span span;
    uint32_t lists;
    const Type *primitive; // NULL if `name` is that of a datatype.
    Name name;
} TypeSyntax;

// A variable, parameter or field, with its type.
typedef struct {
    const TypeSyntax *type; // NULL in the target of an assignment.
    Name name;
} Declarator;

typedef struct Expr Expr;
typedef struct Stmt Stmt;
typedef VEC(Declarator) Declarators;
typedef VEC(Expr *) Exprs;

typedef enum {
    EXPR_INTEGER,
    EXPR_BOOL,
    EXPR_STRING,
    EXPR_NAME,
    EXPR_CALL,
    EXPR_OPERATOR,
    EXPR_NEW_LIST,
    EXPR_NEW_VALUE,
} ExprKind;

struct Expr {
    ExprKind kind;
    Span span;
    Name head;      // The variable, function or operator.
    Exprs operands; // Or arguments, or elements. In a NEW_VALUE, the names of fields and their values take turns.
    union {
        int64_t integer; // Also of a BOOL.
        Text string;
        const Operator *row;
        const TypeSyntax *type; // Of a new value, or of a new list's elements.
    };
};

typedef struct {
    Span span;
    VEC(Stmt *) statements;
} Body;

typedef struct {
    Expr *condition; // NULL after `else`.
    Body body;
} Arm;

typedef struct {
    Name name;
    Declarators parameters;
    VEC(const TypeSyntax *) results;
    Body body;
    bool is_damaged; // It has a syntax error, so statements may be missing.
} FunctionSyntax;

typedef struct {
    Name name;
    Declarators fields;
    bool is_damaged; // It has a syntax error, so fields may be missing.
} DatatypeSyntax;

typedef enum {
    STMT_EXPRESSION,
    STMT_DECLARE,
    STMT_ASSIGN,
    STMT_PRINT,
    STMT_PRINTF,
    STMT_RETURN,
    STMT_BREAK,
    STMT_CONTINUE,
    STMT_BLOCK,
    STMT_IF,
    STMT_LOOP,
    STMT_FUNCTION,
    STMT_DATATYPE,
} StmtKind;

struct Stmt {
    StmtKind kind;
    Span span;
    Exprs values; // Of any statement that ends with a terminator.
    union {
        Declarators targets;
        Body block;
        VEC(Arm) arms;
        struct {
            Expr *condition;
            Body body;
            Span first_break; // Set by the checker.
        } loop;
        FunctionSyntax *function;
        DatatypeSyntax *datatype;
    };
};

typedef struct {
    const Source *source;
    Body body;
    Skipped *skipped;
} File;

// How many operands a `printf` format asks for; UINT32_MAX if it is no literal.
uint32_t quoi_operands_wanted(const Expr *format);

// Gives NULL if a limit was passed.
File *quoi_parse(FrontJob *job, const Source *source);
