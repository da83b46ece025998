// Quetzal's syntax tree, and the way to get one. A part that has already been reported as wrong is *poison*.
// A Name that is left out has a NULL text.
#pragma once

#include "front/front.h"
#include "front/quetzal/syntax/lexicon.h"
#include "front/skipped.h"

typedef struct TypeSyntax TypeSyntax;
typedef struct Expr Expr;
typedef struct Stmt Stmt;

typedef enum { SYNTAX_POISON, SYNTAX_NAMED, SYNTAX_LIST, SYNTAX_MAP, SYNTAX_OPTIONAL, SYNTAX_PROC } TypeSyntaxKind;

struct TypeSyntax {
    TypeSyntaxKind kind;
    Span span;
    const char *name;
    TypeSyntax *key;
    TypeSyntax *element; // Of a list or optional; a map's values; a procedure's result, or NULL.
    VEC(TypeSyntax *) parameters;
};

// A parameter, or a field of a struct.
typedef struct {
    Name name;
    TypeSyntax *type;
} TypedName;

typedef VEC(TypedName) TypedNames;

typedef struct {
    VEC(Stmt *) statements;
    Span span;
} Block;

typedef struct {
    Name name; // A closure has no text, and the span of its `proc`.
    TypedNames parameters;
    Span trailing_comma;
    TypeSyntax *result; // NULL if there is none.
    Block body;
} Proc;

typedef struct {
    Name label; // The field that it is for.
    Expr *value;
} Argument;

typedef enum {
    EXPR_POISON,
    EXPR_INTEGER,
    EXPR_FLOAT,
    EXPR_BOOL,
    EXPR_STRING,
    EXPR_NIL,
    EXPR_NAME,
    EXPR_INTERPOLATION, // Its `items` are the pieces of text and the expressions between them.
    EXPR_LIST,
    EXPR_MAP, // Keys and values take turns in its `items`.
    EXPR_CLOSURE,
    EXPR_UNARY,
    EXPR_BINARY,
    EXPR_CALL,
    EXPR_INDEX,
    EXPR_FIELD,
} ExprKind;

struct Expr {
    ExprKind kind;
    bool in_parentheses;
    Span span;
    union {
        int64_t integer;
        double real;
        bool truth;
        Text string;
        const char *name;
        VEC(Expr *) items;
        Proc *closure;
        struct {
            const Operator *sign;
            Span at;
            Expr *left, *right; // A unary operator has only the right one.
        } operation;
        struct {
            Expr *callee;
            VEC(Argument) arguments;
            Span trailing_comma;
        } call;
        struct {
            Expr *object, *key;
            Span at;
        } index;
        struct {
            Expr *object;
            Name name;
        } field;
    };
};

typedef struct {
    bool is_var;
    Name name;
    TypeSyntax *type; // NULL if it is left out.
    Expr *value;
} Let;

typedef struct {
    Expr *place, *value;
    const Operator *sign; // The `+` of `+=`; NULL for a plain `=`.
    Span at;
} Assignment;

// An `if` or a `while`.
typedef struct {
    Name binding; // The `x` of `if let x = e`.
    Expr *condition;
    Block body;
    Stmt *otherwise; // An `if`, a block, or NULL.
} Conditional;

typedef struct {
    Name first, second;
    Expr *source;
    Expr *end; // The `b` of `a..b`, or NULL.
    Block body;
} For;

typedef enum {
    STMT_POISON,
    STMT_LET,
    STMT_ASSIGNMENT,
    STMT_EXPRESSION,
    STMT_IF,
    STMT_WHILE,
    STMT_FOR,
    STMT_BREAK,
    STMT_CONTINUE,
    STMT_RETURN,
    STMT_BLOCK,
} StmtKind;

struct Stmt {
    StmtKind kind;
    Span span;  // Of all of it.
    Span start; // Of its first token.
    union {
        Let let;
        Assignment assignment;
        Expr *value; // NULL in a bare `return`.
        Conditional conditional;
        For loop;
        Block block;
    };
};

typedef enum {
    DECL_POISON, // It has a name, if the parser got that far.
    DECL_IMPORT,
    DECL_STRUCT,
    DECL_PROC,
    DECL_STATEMENT, // A global's `let` or `var`; at the prompt, any statement.
} DeclKind;

typedef struct {
    DeclKind kind;
    Span start;
    Name name;
    Linkage linkage;
    Token quoted; // An import's path, or an extern's library. Its span is zeroed if there is none.
    union {
        Proc *proc;
        TypedNames fields;
        Stmt *statement;
    };
} Decl;

typedef struct {
    const Source *source;
    bool is_first_edition;
    bool has_syntax_errors;
    bool is_cut_short; // It passed a limit, so its declarations are left out.
    VEC(Decl *) declarations;
    Skipped *skipped;
} File;

// An entry at the prompt is of the second edition without saying so, and may hold statements at its top level.
File *quetzal_parse(FrontJob *job, const Source *source, bool is_prompt_entry);

// The source text of `span` for use in a help line, or `...` if it is too long for that.
const char *quetzal_excerpt(Arena *arena, const Source *source, Span span);
