#include "cli/prompt/input.h"

#include "base/source_file.h"
#include "driver/files.h"

#include <ctype.h>
#include <errno.h>
#include <locale.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { HISTORY_ENTRIES = 1000 };

// History -----------------------------------------------------------------------------------------------------------

static const char *state_folder(Arena *arena) {
    const char *state = getenv("XDG_STATE_HOME");
    if (state && state[0] == '/') return state;
    const char *home = getenv("HOME");
    return home && home[0] == '/' ? text_format(arena, "%s/.local/state", home) : NULL;
}

// If its file cannot be written, it lasts only for the session.
static void open_history(Input *input, Arena *arena, const char *language) {
    input->history = history_init();
    if (!input->history) return;
    HistEvent event;
    history(input->history, &event, H_SETSIZE, HISTORY_ENTRIES);
    history(input->history, &event, H_SETUNIQUE, 1);
    el_set(input->editor, EL_HIST, history, input->history);

    const char *folder = state_folder(arena);
    if (!folder) return;
    input->history_path = text_format(arena, "%s/qzllvm/%s.history", folder, language);
    path_make_folders(arena, input->history_path);
    history(input->history, &event, H_LOAD, input->history_path);
}

void input_remember(Input *input) {
    Buffer *entry = &input->taken;
    while (entry->size && isspace((unsigned char)entry->bytes[entry->size - 1])) entry->size--;
    HistEvent event;
    if (entry->size && input->history) {
        entry->bytes[entry->size] = '\0';
        history(input->history, &event, H_ENTER, entry->bytes);
        if (input->history_path) history(input->history, &event, H_SAVE, input->history_path);
    }
    entry->size = 0;
}

// The editor --------------------------------------------------------------------------------------------------------

static const char *current_prompt(EditLine *editor) {
    Input *input = NULL;
    el_get(editor, EL_CLIENTDATA, &input);
    return input->is_continuing ? input->later_prompt : input->first_prompt;
}

static void configure_editor(Input *input) {
    static const char *const bindings[][2] = {
        {"^I", "complete"},
        {"^R", "em-inc-search-prev"},
        {"^W", "ed-delete-prev-word"},
        {"\\e[3~", "ed-delete-next-char"},
        {"\\e[1;5C", "em-next-word"},
        {"\\e[1;5D", "ed-prev-word"},
    };
    EditLine *editor = input->editor;
    el_set(editor, EL_CLIENTDATA, input);
    el_set(editor, EL_PROMPT, current_prompt);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_SIGNAL, 1);
    el_wset(editor, EL_ADDFN, L"complete", L"Complete a name", input_press_tab); // el_set would leak its copies.
    for (size_t i = 0; i < COUNT_OF(bindings); i++) el_set(editor, EL_BIND, bindings[i][0], bindings[i][1], NULL);
    el_source(editor, NULL);
}

void input_open(Input *input, Arena *arena, const char *language) {
    *input = (Input){.first_prompt = text_format(arena, "%s> ", language),
                     .later_prompt = text_format(arena, "%*s> ", (int)strlen(language), "..."),
                     .held = text_of(""),
                     .taken = {.arena = arena},
                     .buffer = {.arena = arena}};
    if (!isatty(STDIN_FILENO)) return;
    // Source text is UTF-8 whatever the user's locale says, and libedit goes by the locale.
    if (!setlocale(LC_CTYPE, "C.UTF-8")) (void)setlocale(LC_CTYPE, "");
    input->editor = el_init("qzllvm", stdin, isatty(STDOUT_FILENO) ? stdout : stderr, stderr);
    if (!input->editor) return;
    configure_editor(input);
    open_history(input, arena, language);
}

void input_close(Input *input) {
    if (input->editor) el_end(input->editor);
    if (input->history) history_end(input->history);
}

// Reading -----------------------------------------------------------------------------------------------------------

static InputEvent read_edited(Input *input) {
    clearerr(stdin);                        // A program may have read up to a Ctrl-D, and the next one is to read on.
    el_set(input->editor, EL_PREP_TERM, 1); // Before the prompt shows, or the terminal too would echo a quick answer.
    int count = 0;
    const char *line = el_gets(input->editor, &count);
    if (!line) return count < 0 && errno == EINTR ? INPUT_INTERRUPTED : INPUT_END;
    input->held = text_of(line); // An entry from the history has several lines.
    return INPUT_LINE;
}

// Whoever shares standard input may have made it non-blocking.
static int next_byte(void) {
    for (;;) {
        int byte = getc_unlocked(stdin);
        if (byte != EOF || feof(stdin) || errno != EAGAIN) return byte;
        clearerr(stdin);
        if (poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, -1) < 0) return EOF;
    }
}

// Through stdio, as the runtime reads, so that a program gets the lines that follow its entry.
static InputEvent read_plain(Input *input) {
    Buffer *line = &input->buffer;
    line->size = 0;
    int byte = 0;
    while (byte != '\n' && !input->error && (byte = next_byte()) != EOF) {
        buffer_add_byte(line, (char)byte);
        if (line->size > SOURCE_SIZE_LIMIT) input->error = EFBIG;
    }
    if (byte == EOF && !feof(stdin)) {
        if (errno == EINTR) return INPUT_INTERRUPTED;
        input->error = errno;
    }
    input->line = (Text){line->bytes, line->size};
    return line->size && !input->error ? INPUT_LINE : INPUT_END;
}

static void take_held(Input *input) {
    const char *end = memchr(input->held.bytes, '\n', input->held.size);
    input->line = (Text){input->held.bytes, end ? (size_t)(end + 1 - input->held.bytes) : input->held.size};
    input->held = text_after(input->held, input->line.size);
    buffer_add(&input->taken, input->line);
}

InputEvent input_read(Input *input, bool is_continuing) {
    if (!input->editor) return read_plain(input);
    input->is_continuing = is_continuing;
    InputEvent event = input->held.size ? INPUT_LINE : read_edited(input);
    if (event == INPUT_LINE) take_held(input);
    return event;
}

void input_unread(Input *input, Text lines) {
    if (input->editor) {
        Buffer held = {.arena = input->buffer.arena};
        buffer_add(&held, lines);
        buffer_add(&held, input->held);
        input->held = buffer_text(&held);
        input->taken.size -= lines.size < input->taken.size ? lines.size : input->taken.size;
    } else {
        // The GNU C library takes back any number of bytes.
        for (size_t i = lines.size; i-- > 0;) (void)ungetc((unsigned char)lines.bytes[i], stdin);
    }
}

bool input_is_waiting(const Input *input) {
    return !input->editor || input_is_ready(input);
}

bool input_is_ready(const Input *input) {
    return input->held.size || poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, 0) > 0;
}

// Lines -------------------------------------------------------------------------------------------------------------

size_t line_indent(Text line) {
    size_t size = 0;
    while (size < line.size && isspace((unsigned char)line.bytes[size])) size++;
    return size;
}

Text line_unindented(Text line) {
    return text_after(line, line_indent(line));
}
