#include "front/dynamic_syntax.h"

// parameters = "(" [ name { "," name } [ "," ] ] ")"
Names dynamic_parse_parameters(Parser *p) {
    Names names = {0};
    parser_mark(p, PIECE_TIGHT);
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    while (parser_next_item(p)) {
        Name name = parser_name(p);
        if (!p->failed) VEC_PUSH(p->arena, &names, name);
    }
    parser_close(p);
    return names;
}

void dynamic_reject_function_name(Parser *p, MessageId help) {
    if (parser_at(p, TOKEN_NAME))
        parser_fail_with(p, p->token.span, MESSAGE(MSG_FUNCTION_WITH_NAME), MESSAGE(help, p->token.text.bytes));
}

static const Habit *find_habit(const Habit *table, Text spelling) {
    for (const Habit *habit = table; habit->spelling; habit++)
        if (text_equal(text_of(habit->spelling), spelling)) return habit;
    return NULL;
}

static void add_declarable(Habits *habits, Arena *arena, Text name) {
    table_add(arena, &habits->declarable, name);
}

// Wherever a name is declared, as a variable or as a parameter, one of three tokens follows it.
static void scan_declarable(Habits *habits, const Parser *p, const Source *source) {
    Scanner scanner = scanner_new(p->arena, p->scanner.lexicon, source);
    for (Token token = scanner_next(&scanner); token.kind != TOKEN_END;) {
        Token next = scanner_next(&scanner);
        bool declares =
            next.kind == TOKEN_COMMA || next.kind == TOKEN_RIGHT_PAREN || text_equal(next.text, text_of("="));
        if (token.kind == TOKEN_NAME && declares) add_declarable(habits, p->arena, token.text);
        token = next;
    }
}

static bool is_declarable(Habits *habits, const Parser *p, Text name) {
    if (!habits->has_declarable) {
        const FrontJob *job = p->job;
        VEC_EACH (i, job->sources) scan_declarable(habits, p, job->sources.items[i]);
        VEC_EACH (i, job->host_functions) add_declarable(habits, p->arena, text_of(job->host_functions.items[i].name));
        habits->has_declarable = true;
    }
    return table_get(&habits->declarable, name) != NULL;
}

bool habits_reject(Habits *habits, Parser *p) {
    Token token = p->token;
    bool is_foreign =
        token.kind == TOKEN_FOREIGN ||
        (token.kind == TOKEN_NAME && find_habit(habits->table, token.text) && !is_declarable(habits, p, token.text));
    if (is_foreign) parser_fail(p, token.span, MESSAGE(MSG_NOT_IN_LANGUAGE, text_to_string(p->arena, token.text)));
    return is_foreign;
}

// Whether the two characters before `written` are `\"`, which was likely meant as a quote inside the string.
static bool follows_escaped_quote(const Source *source, Text written) {
    return written.bytes - source->text.bytes >= 2 && text_equal((Text){written.bytes - 2, 2}, text_of("\\\""));
}

void habits_add_help(const Habit *table, Diagnostics *diagnostics) {
    VEC_EACH (i, diagnostics->items) {
        Diagnostic *error = diagnostics->items.items[i];
        const Source *source = sources_position(diagnostics->sources, error->span).source;
        if (!source || error->notes.count) continue;
        Text written = source_text(source, error->span);
        const Habit *habit = find_habit(table, written);
        if (follows_escaped_quote(source, written))
            diag_help(diagnostics, error, MESSAGE(MSG_STRINGS_HAVE_NO_ESCAPES));
        else if (habit)
            diag_help(diagnostics, error, MESSAGE(habit->help, habit->argument));
    }
}
