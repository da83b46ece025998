#include "cli/console.h"

#include "driver/files.h"
#include "jit/jit.h"
#include "runtime/errors/terminal.h"

#include <unistd.h>

RenderStyle console_style_of(const Arguments *arguments, int descriptor) {
    if (arguments->json_errors) return RENDER_JSON;
    bool has_color =
        arguments->color == QZ_COLOR_AUTO ? qz_terminal_wants_color(descriptor) : arguments->color == QZ_COLOR_ALWAYS;
    return has_color ? RENDER_COLOUR : RENDER_PLAIN;
}

RenderStyle console_style(const Arguments *arguments) {
    return console_style_of(arguments, STDERR_FILENO);
}

void console_show(Text text) {
    (void)file_write(STDERR_FILENO, text); // There is nowhere left to complain.
}

const char *console_reason(const Arguments *arguments, int error) {
    return system_error_text(&(Diagnostics){.arena = arguments->arena, .locale = arguments->locale}, error);
}

Status console_print(const Arguments *arguments, Text text) {
    int error = file_write(STDOUT_FILENO, text);
    if (!error) return STATUS_OK;
    return console_fail(arguments, MESSAGE(MSG_CANNOT_WRITE_STDOUT, console_reason(arguments, error)));
}

// Failures ----------------------------------------------------------------------------------------------------------

static Text render(const Arguments *arguments, Failure failure) {
    Buffer out = {.arena = arguments->arena};
    render_failure(&out, arguments->locale, failure.text, failure.help, console_style(arguments));
    return buffer_text(&out);
}

Status console_show_failure(const Arguments *arguments, Failure failure) {
    console_show(render(arguments, failure));
    return STATUS_FAILURE;
}

Status console_fail(const Arguments *arguments, Message message) {
    const char *text = message_format(arguments->arena, arguments->locale, message);
    return console_show_failure(arguments, (Failure){.text = text});
}

Status console_fail_with_help(const Arguments *arguments, Message message, Message help) {
    return console_show_failure(arguments, (Failure){message_format(arguments->arena, arguments->locale, message),
                                                     message_format(arguments->arena, arguments->locale, help)});
}

// Made beforehand, since by then there is no memory to make it with, and global because C++'s handler takes no data.
static Text exhaustion_report;

_Noreturn void console_exhausted(void) {
    console_show(exhaustion_report);
    _exit(STATUS_FAILURE);
}

void console_prepare_for_exhaustion(const Arguments *arguments) {
    const char *text = message_template(arguments->locale, MSG_COMPILER_EXHAUSTED);
    exhaustion_report = render(arguments, (Failure){.text = text});
    jit_on_llvm_exhaustion(console_exhausted);
}

// Compilations ------------------------------------------------------------------------------------------------------

static MessageId phase_name(Phase phase) {
    switch (phase) {
    case PHASE_READ: return MSG_PHASE_READ;
    case PHASE_CACHE: return MSG_PHASE_CACHE;
    case PHASE_FRONT: return MSG_PHASE_FRONT;
    case PHASE_PASSES: return MSG_PHASE_PASSES;
    case PHASE_GENERATE: return MSG_PHASE_GENERATE;
    case PHASE_OPTIMISE: return MSG_PHASE_OPTIMISE;
    case PHASE_EMIT: return MSG_PHASE_EMIT;
    case PHASE_VERIFY: return MSG_PHASE_VERIFY;
    case PHASE_LINK: break;
    }
    return MSG_PHASE_LINK;
}

static void add_time(const Arguments *arguments, Buffer *out, MessageId name, double seconds) {
    const char *text = message_template(arguments->locale, name);
    if (arguments->json_errors) {
        buffer_format(out, "{\"severity\":\"time\",\"message\":\"%s\",\"milliseconds\":%.2f}\n", text, seconds * 1e3);
    } else {
        buffer_format(out, "%10.2f ms  %s\n", seconds * 1e3, text);
    }
}

static void show_times(const Arguments *arguments, const Compilation *compilation) {
    Buffer out = {.arena = arguments->arena};
    double total = 0;
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        double seconds = compilation->seconds[phase];
        if (seconds > 0) add_time(arguments, &out, phase_name((Phase)phase), seconds);
        total += seconds;
    }
    add_time(arguments, &out, MSG_PHASE_TOTAL, total);
    console_show(buffer_text(&out));
}

Text console_render(const Arguments *arguments, Compilation *compilation) {
    Buffer out = {.arena = arguments->arena};
    render_diagnostics(&out, &compilation->diagnostics, console_style(arguments));
    return buffer_text(&out);
}

Status console_report(const Arguments *arguments, Compilation *compilation, Text diagnostics) {
    console_show(diagnostics);
    Failure failure = compilation->failure;
    if (arguments->json_errors && !failure.help) failure.help = compilation->tool_output;
    if (failure.text) console_show_failure(arguments, failure);
    if (compilation->tool_output && !arguments->json_errors) console_show(text_of(compilation->tool_output));
    if (arguments->shows_time) show_times(arguments, compilation);

    if (failure.text) return STATUS_FAILURE;
    return compilation->diagnostics.error_count ? STATUS_COMPILE_ERROR : STATUS_OK;
}
