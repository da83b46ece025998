// Showing a run-time error, in the same forms that the compiler gives its own.
#include "runtime/context.h"
#include "runtime/errors/terminal.h"
#include "runtime/text/number.h"

typedef struct {
    FILE *stream;
    bool spanish;
    bool color;
    char waiting[1024]; // So that an error goes out in few writes.
    size_t waiting_size;
} Display;

// A path or a name from a source, made safe to show.
typedef struct {
    char text[1024];
} Printable;

static const char *printable(Printable *safe, const char *text) {
    qz_message_escape(safe->text, sizeof safe->text, text, strlen(text), false);
    return safe->text;
}

// There is nowhere left to tell of a failure to write. Standard error may not block, which stdio cannot wait for.
static void pass_on(Display *display) {
    if (display->stream == stderr && fileno(stderr) >= 0)
        qz_write_fully(fileno(stderr), display->waiting, display->waiting_size);
    else
        (void)fwrite(display->waiting, 1, display->waiting_size, display->stream);
    display->waiting_size = 0;
}

static void put(Display *display, const char *text) {
    for (; *text; text++) {
        if (display->waiting_size == sizeof display->waiting) pass_on(display);
        display->waiting[display->waiting_size++] = *text;
    }
}

static void put_between(Display *display, const char *before, const char *text, const char *after) {
    put(display, before);
    put(display, text);
    put(display, after);
}

static void put_number(Display *display, uint32_t value) {
    QzNumberText number;
    put(display, qz_int_text(&number, value));
}

static const char *phrase(const Display *display, QzMessageId id) {
    return qz_message_phrase(id, display->spanish);
}

// Text --------------------------------------------------------------------------------------------------------------

static void set_style(Display *display, const char *escape) {
    if (display->color) put(display, escape);
}

static void put_place(Display *display, QzPlace place) {
    Printable file;
    put(display, printable(&file, place.file));
    put(display, ":");
    put_number(display, place.line);
}

static void put_heading(Display *display, const QzRunError *error) {
    set_style(display, "\033[1m");
    if (error->place.file) {
        put_place(display, error->place);
        put(display, ":");
        put_number(display, error->place.column);
        put(display, ": ");
    }
    set_style(display, "\033[31m");
    if (error->code)
        put_between(display, "runtime error[", error->code, "]");
    else
        put(display, "qzllvm: error");
    set_style(display, "\033[39m");
    put(display, ": ");
    put(display, error->text);
    set_style(display, "\033[0m");
    put(display, "\n");
}

static const char *function_name(const Display *display, Printable *safe, const char *function) {
    if (!function) return phrase(display, QZ_RUN_TOP_LEVEL);
    return *function ? printable(safe, function) : phrase(display, QZ_RUN_NAMELESS);
}

static void put_frame(Display *display, QzMessageId id, QzTracedCall call) {
    Printable name;
    char text[sizeof name.text + 64];
    QzMessage message = {.id = id, .first = function_name(display, &name, call.place.function)};
    qz_message_format(text, sizeof text, message, display->spanish);
    put_between(display, "    ", text, " (");
    put_place(display, call.place);
    put(display, ")");
    if (call.repeats > 1) {
        QzNumberText times;
        qz_message_format(text, sizeof text, QZ_MESSAGE(RUN_REPEATS, qz_int_text(&times, call.repeats)),
                          display->spanish);
        put(display, text);
    }
    put(display, "\n");
}

static void put_calls(Display *display, const QzRunError *error) {
    const char *function = error->place.function;
    if (error->call_count == 0 && (!function || strcmp(function, "main") == 0)) return;
    if (error->place.file) put_frame(display, QZ_RUN_IN_FUNCTION, (QzTracedCall){error->place, 1});
    for (size_t i = 0; i < error->call_count; i++) put_frame(display, QZ_RUN_CALLED_FROM, error->calls[i]);
    if (error->more_calls) put_between(display, "    ", phrase(display, QZ_RUN_MORE_CALLS), "\n");
}

static void show_as_text(Display *display, const QzRunError *error) {
    put_heading(display, error);
    put_calls(display, error);
    if (!error->help) return;
    set_style(display, "\033[1;36m");
    put(display, phrase(display, QZ_RUN_HELP));
    set_style(display, "\033[0m");
    put_between(display, ": ", error->help, "\n");
}

// JSON --------------------------------------------------------------------------------------------------------------

static void put_member(Display *display, const char *before, const char *text) {
    put(display, before);
    put(display, text ? "\"" : "null");
    if (!text) return;
    while (*text) {
        char spelling[QZ_LONGEST_ESCAPE];
        text = qz_json_character(spelling, text);
        put(display, spelling);
    }
    put(display, "\"");
}

static void put_json_place(Display *display, QzPlace place) {
    put_member(display, "\"file\":", place.file);
    QzNumberText number;
    put_between(display, ",\"line\":", place.file ? qz_int_text(&number, place.line) : "null", ",");
    put_between(display, "\"column\":", place.file ? qz_int_text(&number, place.column) : "null", "");
    put_member(display, ",\"function\":", place.function);
}

static void show_as_json(Display *display, const QzRunError *error) {
    put_member(display, "{\"severity\":", error->code ? "runtime error" : "error");
    put_member(display, ",\"code\":", error->code);
    put_member(display, ",\"message\":", error->text);
    put(display, ",");
    put_json_place(display, error->place);
    put_member(display, ",\"help\":", error->help);
    put(display, ",\"notes\":[],\"calls\":[");
    for (size_t i = 0; i < error->call_count; i++) {
        put(display, i ? ",{" : "{");
        put_json_place(display, error->calls[i].place);
        QzNumberText number;
        put_between(display, ",\"repeats\":", qz_int_text(&number, error->calls[i].repeats), "}");
    }
    put(display, error->more_calls ? "],\"more_calls\":true}\n" : "],\"more_calls\":false}\n");
}

// Choosing the form -------------------------------------------------------------------------------------------------

static void show(const QzSettings *settings, const QzRunError *error, FILE *stream) {
    bool color =
        settings->color == QZ_COLOR_AUTO ? qz_terminal_wants_color(fileno(stream)) : settings->color == QZ_COLOR_ALWAYS;
    Display display = {.stream = stream, .spanish = settings->spanish, .color = color};
    flockfile(stream);
    (void)fflush(stream);
    if (settings->json_errors)
        show_as_json(&display, error);
    else
        show_as_text(&display, error);
    pass_on(&display);
    (void)fflush(stream);
    funlockfile(stream);
}

void qz_run_show_error(const QzRun *run, FILE *stream) {
    if (run->error.error.text) show(&run->settings, &run->error.error, stream);
}

void qz_error_show_early(const QzSettings *settings, QzMessage message) {
    char text[1024];
    qz_message_format(text, sizeof text, message, settings->spanish);
    show(settings, &(QzRunError){.code = qz_message_code(message.id), .text = text}, stderr);
}
