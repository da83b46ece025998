#include "cli/test/report.h"

#include "base/utf8.h"

#include <string.h>
#include <unistd.h>

// The runtime knows places by line and column. The zeroed span stands for one that it does not know.
static Span span_at(const Sources *sources, QzPlace place) {
    for (uint32_t i = 0; place.file && i < sources->files.count; i++) {
        const Source *source = sources->files.items[i];
        if (strcmp(source->path, place.file) != 0 || place.line - 1 >= source->line_starts.count) continue;
        Text rest = source_line(source, place.line);
        for (uint32_t column = 1; column < place.column && rest.size; column++) utf8_take(&rest);
        uint32_t start = source->base + (uint32_t)(rest.bytes - source->text.bytes);
        return (Span){start, start};
    }
    return (Span){0};
}

static const char *reason_for(const Arguments *arguments, Diagnostics *diagnostics, const Verdict *verdict) {
    const char *number = text_format(diagnostics->arena, "%d", verdict->number);
    switch (verdict->ending) {
    case TRIAL_EXITED: return diag_phrase(diagnostics, MESSAGE(MSG_TEST_EXITED, number));
    case TRIAL_KILLED: {
        const char *name = sigabbrev_np(verdict->number);
        return diag_phrase(diagnostics,
                           MESSAGE(MSG_TEST_KILLED, name ? text_format(diagnostics->arena, "SIG%s", name) : number));
    }
    case TRIAL_TIMED_OUT:
        return diag_phrase(diagnostics,
                           MESSAGE(MSG_TEST_TIMED_OUT, text_format(diagnostics->arena, "%g", arguments->time_limit)));
    case TRIAL_NOT_STARTED:
        return diag_phrase(diagnostics, MESSAGE(MSG_TEST_NOT_STARTED, system_error_text(diagnostics, verdict->number)));
    case TRIAL_PASSED:
    case TRIAL_RETURNED_ERROR:
    case TRIAL_RUNTIME_ERROR: break;
    }
    return verdict->text;
}

// A failure is shown as any error is, at the place of a run-time error or else at the test's name.
static Diagnostic *add_failure(const Arguments *arguments, Diagnostics *diagnostics, const FrontTest *test,
                               const Verdict *verdict) {
    Span span = span_at(diagnostics->sources, verdict->place);
    Message message = MESSAGE(MSG_TEST_FAILED, text_to_string(diagnostics->arena, test->name),
                              reason_for(arguments, diagnostics, verdict));
    Diagnostic *failure = ARENA_NEW(diagnostics->arena, Diagnostic);
    *failure = (Diagnostic){
        .code = verdict->code, .span = span.start ? span : test->span, .text = diag_phrase(diagnostics, message)};
    VEC_PUSH(diagnostics->arena, &diagnostics->items, failure);
    diagnostics->error_count++;
    if (verdict->help[0]) failure->help = verdict->help;
    for (size_t i = 0; i < verdict->call_count; i++) {
        Span call = span_at(diagnostics->sources, verdict->calls[i]);
        if (call.start) diag_note(diagnostics, failure, call, MESSAGE(MSG_TEST_CALLED_HERE));
    }
    return failure;
}

static void add_output(Buffer *out, Diagnostics *diagnostics, const Trial *trial) {
    if (!trial->output.size) return;
    Message heading = MESSAGE(trial->is_output_cut ? MSG_TEST_END_OF_OUTPUT : MSG_TEST_OUTPUT);
    buffer_format(out, "%s\n", diag_phrase(diagnostics, heading));
    for (Text rest = trial->output; rest.size;) {
        const char *end = memchr(rest.bytes, '\n', rest.size);
        size_t size = end ? (size_t)(end - rest.bytes) : rest.size;
        buffer_add(out, text_of("    "));
        buffer_add(out, (Text){rest.bytes, size});
        buffer_add_byte(out, '\n');
        rest = text_after(rest, size + (end != NULL));
    }
}

static void add_pass(Buffer *out, Diagnostics *diagnostics, const FrontTest *test, const Trial *trial) {
    Position place = sources_position(diagnostics->sources, test->span);
    const char *said = diag_phrase(diagnostics, MESSAGE(MSG_TEST_PASSED, text_to_string(out->arena, test->name),
                                                        text_format(out->arena, "%.2f", trial->seconds)));
    render_printable(
        out, text_of(text_format(out->arena, "%s:%u:%u: %s", place.source->path, place.line, place.column, said)));
    buffer_add_byte(out, '\n');
}

Status report_trial(const Arguments *arguments, Compilation *compilation, const FrontTest *test, const Trial *trial) {
    bool has_passed = trial->verdict.ending == TRIAL_PASSED;
    if (has_passed && (!arguments->is_verbose || arguments->json_errors)) return STATUS_OK;
    Arena arena = {.on_exhaustion = arguments->arena->on_exhaustion};
    Diagnostics diagnostics = {.arena = &arena, .sources = &compilation->sources, .locale = arguments->locale};
    Buffer out = {.arena = &arena};
    if (has_passed) {
        add_pass(&out, &diagnostics, test, trial);
    } else {
        Diagnostic *failure = add_failure(arguments, &diagnostics, test, &trial->verdict);
        if (arguments->json_errors && trial->output.size)
            VEC_PUSH(&arena, &failure->notes, ((Note){.text = text_to_string(&arena, trial->output)}));
        render_diagnostics(&out, &diagnostics, console_style_of(arguments, STDOUT_FILENO));
    }
    if (!arguments->json_errors) add_output(&out, &diagnostics, trial);
    Status status = console_print(arguments, buffer_text(&out));
    arena_free(&arena);
    return status;
}

static void add_count(const Arguments *arguments, Buffer *out, MessageId phrase, uint32_t count) {
    Message message = MESSAGE(phrase, text_format(out->arena, "%u", count));
    buffer_format(out, "%s%s", out->size ? ", " : "", message_format(out->arena, arguments->locale, message));
}

Status report_tally(const Arguments *arguments, Tally tally, double seconds) {
    Buffer out = {.arena = arguments->arena};
    if (arguments->json_errors) {
        buffer_format(&out,
                      "{\"severity\":\"count\",\"passed\":%u,\"failed\":%u,\"filtered_out\":%u,\"broken_files\":%u}\n",
                      tally.passed, tally.failed, tally.filtered_out, tally.broken_files);
        return console_print(arguments, buffer_text(&out));
    }
    add_count(arguments, &out, MSG_TESTS_PASSED, tally.passed);
    add_count(arguments, &out, MSG_TESTS_FAILED, tally.failed);
    if (tally.filtered_out) add_count(arguments, &out, MSG_TESTS_FILTERED_OUT, tally.filtered_out);
    if (tally.broken_files) add_count(arguments, &out, MSG_TESTS_BROKEN_FILES, tally.broken_files);
    buffer_format(&out, " (%.2f s)\n", seconds);
    return console_print(arguments, buffer_text(&out));
}
