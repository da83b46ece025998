// Quetzal's syntax tree, and the way to get one. It is never changed once quetzal_parse has returned, so a generic's
// body can be walked once for each instance.
//
// A part that has already been reported as wrong is *poison*. A Name that is left out has a NULL text, and a Span that
// is left out is zeroed. The tree says how a program is written, not what its names mean: `a.b` is the same node for a
// field, a method, an enum's variant and a member of a file imported under a name.
#pragma once

#include "front/front.h"
#include "front/quetzal/syntax/lexicon.h"
#include "front/syntax/skipped.h"

typedef struct TypeSyntax TypeSyntax;
typedef struct Pattern Pattern;
typedef struct Expr Expr;
typedef struct Stmt Stmt;

typedef VEC(Name) TypeParameters;

// Types -------------------------------------------------------------------------------------------------------------

typedef enum {
    SYNTAX_POISON,
    SYNTAX_NAMED, // `int`, `Point`, `Stack[int]`, `shapes.Circle`
    SYNTAX_LIST,
    SYNTAX_MAP,
    SYNTAX_OPTIONAL,
    SYNTAX_PROC,
    SYNTAX_TUPLE,
    SYNTAX_FALLIBLE, // `T!`, or `!` alone. Only the result of a procedure or procedure type is ever one.
} TypeSyntaxKind;

struct TypeSyntax {
    TypeSyntaxKind kind;
    Span span;
    Name module, name; // The `shapes` and `Circle` of `shapes.Circle`.
    TypeSyntax *key;
    TypeSyntax *element;          // Of a list or optional; a map's values; a procedure's or fallible's result, or NULL.
    VEC(TypeSyntax *) parameters; // Of a procedure; a tuple's items, at least two; a named type's arguments.
};

static inline bool quetzal_is_bare_name(const TypeSyntax *syntax) {
    return syntax->kind == SYNTAX_NAMED && !syntax->module.text && !syntax->parameters.count;
}

// Patterns ----------------------------------------------------------------------------------------------------------

typedef enum {
    PATTERN_POISON,
    PATTERN_ANY,     // `_`. Where it is the whole target of a `let`, `for`, `if let` or `while let`, it is a name.
    PATTERN_NAME,    // It binds `name`.
    PATTERN_LITERAL, // An EXPR_INTEGER, EXPR_STRING, EXPR_BOOL or EXPR_NIL.
    PATTERN_VARIANT, // `.A` has no `items`, and `.B(x, _)` at least one.
    PATTERN_TUPLE,   // It has at least two `items`.
} PatternKind;

typedef VEC(Pattern *) Patterns;

// A *target* is a pattern of names, `_` and tuples alone.
struct Pattern {
    PatternKind kind;
    Span span;
    Name name; // A variant's is without its dot.
    Expr *literal;
    Patterns items;
};

// Procedures --------------------------------------------------------------------------------------------------------

// A parameter, or a field of a struct or variant.
typedef struct {
    Name name;
    TypeSyntax *type;  // NULL only for a parameter of a short closure.
    Expr *initial;     // The default of a struct's field, or NULL.
    bool is_reference; // An extern's parameter has `&` before its type.
} TypedName;

typedef VEC(TypedName) TypedNames;

typedef struct {
    VEC(Stmt *) statements;
    Span span;
} Block;

typedef struct {
    Name name; // A closure has no text, and the span of its `proc`.
    TypedNames parameters;
    bool is_variadic; // An extern's parameters end in `...`.
    Span trailing_comma;
    TypeSyntax *result; // NULL if there is none, and in a short closure.
    Block body;
    Expr *value; // The `e` of the short closure `proc(a) => e`, whose `body` is empty. Otherwise NULL.
} Proc;

// Expressions -------------------------------------------------------------------------------------------------------

typedef struct {
    Name label; // The field that it is for.
    Expr *value;
} Argument;

typedef struct {
    Patterns alternatives; // At least one.
    Expr *guard;           // What follows its `if`, or NULL.
    Expr *value;           // Its body in a `match` expression, else NULL.
    Stmt *statement;       // Its body in a `match` statement, else NULL. Never a STMT_LET.
    Span span;
} Arm;

typedef struct {
    Span keyword;
    Expr *subject;
    VEC(Arm) arms; // At least one. A `match` with a syntax error in an arm's head is poison as a whole.
} Match;

// An `if` expression.
typedef struct {
    Span keyword;
    Pattern *pattern; // Of `if let`, or NULL.
    Expr *condition;
    Expr *then, *otherwise; // Neither is NULL. After `else if`, the second is an EXPR_IF.
} Choice;

// `call catch why { ... }`
typedef struct {
    Expr *call; // Any expression; the parser does not look.
    Span keyword;
    Name why;
    Block body;
} Catch;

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
    EXPR_MAP,   // Keys and values take turns in its `items`.
    EXPR_TUPLE, // It has at least two `items`.
    EXPR_CLOSURE,
    EXPR_UNARY, // Also `&place`, which stands only as an argument.
    EXPR_BINARY,
    EXPR_CALL,
    EXPR_INDEX,
    EXPR_FIELD,
    EXPR_ITEM,    // `t.0`
    EXPR_VARIANT, // `.A`. In `.B(1)` it is the callee of an EXPR_CALL.
    EXPR_TRY,     // `e?`
    EXPR_CATCH,
    EXPR_IF,
    EXPR_MATCH,
    // `return`, `break`, `continue` or a block. It stands only to the right of `??`, as a branch of an `if` expression,
    // or as the body of an arm. Whether a block can reach its end is not checked; `panic(...)` is an EXPR_CALL.
    EXPR_LEAP,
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
        struct {
            Expr *tuple;
            uint32_t position; // UINT32_MAX stands for any that is larger.
            Span at;           // Of the digits.
        } item;
        Name variant; // Without its dot.
        struct {
            Expr *operand;
            Span at;
        } attempt;
        Catch *handler;
        Choice *choice;
        Match *match;
        Stmt *leap; // A STMT_RETURN, STMT_BREAK, STMT_CONTINUE or STMT_BLOCK.
    };
};

// Statements --------------------------------------------------------------------------------------------------------

typedef struct {
    bool is_var;
    Pattern *target;  // A name or a tuple. A global's is a name, except at the prompt.
    TypeSyntax *type; // NULL if it is left out, as it always is after a tuple. In a broken `let`, poison.
    Expr *value;
} Let;

typedef struct {
    Expr *place; // Any expression. In `(p, _) = t` it is an EXPR_TUPLE, and `_` is an EXPR_NAME.
    Expr *value;
    const Operator *sign; // The `+` of `+=`; NULL for a plain `=`.
    Span at;
} Assignment;

// An `if` or a `while`.
typedef struct {
    Pattern *pattern; // The `x` of `if let x = e`, or NULL.
    Expr *condition;
    Block body;
    Stmt *otherwise; // An `if`, a block, or NULL.
} Conditional;

typedef struct {
    Pattern *first, *second; // Targets. The second may be NULL.
    Expr *source;
    Expr *end;  // The `b` of `a..b`, or NULL.
    Expr *step; // The `n` of `a..b by n`, or NULL.
    Block body;
} For;

typedef enum {
    STMT_POISON,
    STMT_LET,
    STMT_ASSIGNMENT,
    STMT_EXPRESSION, // Any expression; the parser does not look.
    STMT_IF,
    STMT_WHILE,
    STMT_FOR,
    STMT_BREAK,
    STMT_CONTINUE,
    STMT_RETURN,
    STMT_BLOCK,
    STMT_MATCH,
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
        Match *match;
    };
};

// Declarations ------------------------------------------------------------------------------------------------------

typedef struct {
    Name name;
    TypedNames fields;
    Span span;
} VariantSyntax;

typedef enum {
    DECL_POISON, // It has a name, if the parser got that far.
    DECL_IMPORT,
    DECL_STRUCT,
    DECL_ENUM,
    DECL_PROC,
    DECL_TEST,
    DECL_STATEMENT, // A global's `let` or `var`; at the prompt, any statement.
} DeclKind;

typedef struct {
    DeclKind kind;
    Span span;  // Of all of it.
    Span start; // Of its first token, which may be `private`.
    // Of a procedure, struct or enum. An import's is the one that it brings in, if any: `j` in `import json as j`,
    // `json` in `import json`.
    Name name;
    TypeParameters type_parameters; // Of a procedure, struct or enum. An `export` or `extern` has none.
    bool is_private;                // Never an import or a test.
    Linkage linkage;                // Of a procedure or struct.
    Token symbol;                   // What follows an extern's `=`. Its span is zeroed if there is none.
    Token quoted; // An import's path, an extern's library, or a test's name. Its span is zeroed if there is none.
    union {
        Name standard_module; // Of an import. If it has neither this nor a path, it is broken.
        Proc *proc;
        TypedNames fields;
        VEC(VariantSyntax) variants; // At least one.
        Block test;
        Stmt *statement;
    };
} Decl;

typedef struct {
    const Source *source;
    bool is_first_edition; // Then all that the first edition lacks has been reported, and is poison.
    bool has_syntax_errors;
    bool is_cut_short; // It passed a limit, so its declarations are left out.
    VEC(Decl *) declarations;
    Skipped *skipped;
} File;

// An entry at the prompt is of the second edition without saying so, and may hold statements at its top level.
File *quetzal_parse(FrontJob *job, const Source *source, bool is_prompt_entry);

// The source text of `span` for use in a help line, or `...` if it is too long for that.
const char *quetzal_excerpt(Arena *arena, const Source *source, Span span);
