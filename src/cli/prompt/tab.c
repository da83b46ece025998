// The Tab key: it completes the word before the cursor, lists the choices, or indents.
#include "cli/prompt/input.h"

#include <ctype.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { MOST_LISTED = 200, USUAL_COLUMNS = 80 };

// The start that all the words share, in whole characters.
static Text common_start(const Choices *choices) {
    const char *first = choices->words.items[0], *last = VEC_LAST(choices->words);
    size_t size = 0;
    while (first[size] && first[size] == last[size]) size++;
    while (size && utf8_is_continuation(first[size])) size--;
    return (Text){first, size};
}

static void list_words(EditLine *editor, const Choices *choices) {
    struct winsize window = {0};
    size_t columns = ioctl(STDIN_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col ? window.ws_col : USUAL_COLUMNS;
    FILE *out = NULL;
    el_get(editor, EL_GETFP, 1, &out);
    size_t column = columns;
    for (uint32_t i = 0; i < choices->words.count && i <= MOST_LISTED; i++) {
        const char *word = i < MOST_LISTED ? choices->words.items[i] : "...";
        bool fits = column + 2 + strlen(word) < columns;
        (void)fprintf(out, "%s%s", fits ? "  " : "\n", word);
        column = (fits ? column + 2 : 0) + strlen(word);
    }
    (void)fputc('\n', out);
}

static unsigned char insert(EditLine *editor, const char *text) {
    return el_insertstr(editor, text) == 0 ? CC_REFRESH : CC_ERROR;
}

// In pasted code a tab is white space. There it follows a whole name, or one that is being declared, and more is
// waiting.
static unsigned char offer(Input *input, Arena *arena, const Choices *choices) {
    Text rest = choices->words.count ? text_after(common_start(choices), choices->typed.size) : text_of("");
    if (input_is_ready(input) && (!rest.size || !choices->typed.size || choices->is_guess))
        return insert(input->editor, "\t");
    if (rest.size) return insert(input->editor, text_to_string(arena, rest));
    if (choices->words.count < 2) return CC_REFRESH_BEEP;
    list_words(input->editor, choices);
    return CC_REDISPLAY;
}

unsigned char input_press_tab(EditLine *editor, int key) {
    (void)key;
    Input *input = NULL;
    el_get(editor, EL_CLIENTDATA, &input);
    const LineInfo *line = el_line(editor);
    Text before = {line->buffer, (size_t)(line->cursor - line->buffer)};
    if (!before.size || isspace((unsigned char)line->cursor[-1])) return insert(editor, "\t");
    Arena arena = {.on_exhaustion = input->buffer.arena->on_exhaustion};
    Choices choices = input->complete(input->completion_data, &arena, before);
    unsigned char outcome = offer(input, &arena, &choices);
    arena_free(&arena);
    return outcome;
}
