// The tokens and the syntax tree that docs/walkthrough.md lists are those of its program.
#include "base/source_file.h"
#include "front/quetzal/syntax/tree.h"
#include "front_fixture.h"

#include <stdlib.h>
#include <string.h>

enum { LISTED_LINE = 4 };

static const char *page_of(Fixture *fixture) {
    const char *problem = NULL;
    const char *path = text_format(&fixture->arena, "%s/docs/walkthrough.md", getenv("QZLLVM_SOURCE"));
    const Source *page = source_file_load(&fixture->diagnostics, path, &problem);
    assert_non_null(page);
    return page->text.bytes;
}

static const Source *program_of(Fixture *fixture) {
    const char *start = strstr(page_of(fixture), "edition 2;");
    assert_non_null(start);
    return source_of(fixture, text_to_string(&fixture->arena, (Text){start, strcspn(start, "`")}));
}

static void assert_listed(Fixture *fixture, Buffer *listing) {
    const char *block = text_format(&fixture->arena, "```text\n%s```", buffer_text(listing).bytes);
    if (!strstr(page_of(fixture), block)) fail_msg("the page should have\n%s", block);
}

static const char *kind_of(const Token *token) {
    if (token->kind == TOKEN_NAME) return "name";
    return token_is_keyword(token) ? "keyword" : "mark";
}

static void the_tokens_are_listed(void **state) {
    Fixture *fixture = *state;
    Buffer listing = {.arena = &fixture->arena};
    Scanner scanner = scanner_new(&fixture->arena, &quetzal_second_lexicon, program_of(fixture));
    for (Token token = scanner_next(&scanner); token.kind != TOKEN_END; token = scanner_next(&scanner)) {
        Position at = sources_position(&fixture->sources, token.span);
        if (at.line == LISTED_LINE)
            buffer_format(&listing, "%u-%u %s %s\n", at.column, at.column + token.span.end - token.span.start - 1,
                          kind_of(&token), text_to_string(&fixture->arena, token.text));
    }
    assert_listed(fixture, &listing);
}

static void the_tree_is_listed(void **state) {
    Fixture *fixture = *state;
    const File *file = quetzal_parse(job_new(fixture, GOAL_PROGRAM), program_of(fixture), false);
    const Expr *value = file->declarations.items[0]->proc->body.statements.items[0]->value;
    assert_int_equal(value->kind, EXPR_BINARY);
    assert_int_equal(value->operation.left->kind, EXPR_NAME);
    assert_int_equal(value->operation.right->kind, EXPR_NAME);
    Buffer listing = {.arena = &fixture->arena};
    buffer_format(&listing, "EXPR_BINARY %s\n  EXPR_NAME %s\n  EXPR_NAME %s\n", value->operation.sign->spelling,
                  value->operation.left->name, value->operation.right->name);
    assert_listed(fixture, &listing);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(the_tokens_are_listed),
        FIXTURE_TEST(the_tree_is_listed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
