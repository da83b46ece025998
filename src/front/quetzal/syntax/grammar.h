// The parse functions that the parser's files share.
#pragma once

#include "front/parser.h"
#include "front/quetzal/syntax/tree.h"

// parse_type.c
bool quetzal_starts_type(TokenKind kind);
TypeSyntax *quetzal_parse_type(Parser *p);
TypeSyntax *quetzal_parse_result(Parser *p); // NULL if there is none.

// parse_expression.c
Expr *quetzal_parse_expression(Parser *p);
Expr *quetzal_parse_source(Parser *p); // An expression that `..` may follow.
Expr *quetzal_new_expr(Parser *p, ExprKind kind, Span span);

// parse_statement.c
Stmt *quetzal_parse_statement(Parser *p, TokenKind keyword); // `keyword` is what quetzal_leading_keyword gave.
Block quetzal_parse_block(Parser *p);

// parse_declaration.c
Name quetzal_parse_name(Parser *p);
void quetzal_parse_signature(Parser *p, Proc *proc);
Span quetzal_close_list(Parser *p); // Closes a group, and gives the comma after its last item, or the zeroed span.

// restrictions.c: reports all that the first edition lacks, and poisons whatever would lead to further errors.
void quetzal_restrict(Diagnostics *diagnostics, File *file);
