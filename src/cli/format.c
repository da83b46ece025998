// `fmt`: formats files in place, or standard input to standard output, or lists the files that are not formatted.
#include "driver/format.h"

#include "base/source_file.h"
#include "cli/commands.h"
#include "cli/walk.h"
#include "driver/outputs.h"

#include <string.h>

typedef struct {
    const Arguments *arguments;
    Status worst;
} Progress;

static bool read_file(Compilation *compilation, const char *path, Text *bytes) {
    if (strcmp(path, "-") == 0 && !compilation_choose_language(compilation, path)) return false;
    compilation->failure.text = source_file_read(&compilation->diagnostics, path, bytes);
    return !compilation->failure.text;
}

static void replace_file(Compilation *compilation, const char *path, Text contents) {
    Outputs outputs = outputs_begin(compilation);
    if (outputs_add_revision(&outputs, path, contents)) outputs_commit(&outputs);
    outputs_end(&outputs);
}

static Status format_path(const Arguments *arguments, Compilation *compilation, const char *path) {
    bool is_piped = strcmp(path, "-") == 0;
    const char *name = is_piped ? "<stdin>" : path;
    Text bytes, formatted;
    if (!read_file(compilation, path, &bytes) || !format_file(compilation, name, bytes, &formatted))
        return console_report(arguments, compilation, console_render(arguments, compilation));

    bool has_changed = !text_equal(bytes, formatted);
    if (arguments->only_checks) {
        if (!has_changed) return STATUS_OK;
        Status status = console_print(arguments, text_of(text_format(&compilation->arena, "%s\n", name)));
        return status ? status : STATUS_NOT_FORMATTED;
    }
    if (is_piped) return console_print(arguments, formatted);
    if (has_changed) replace_file(compilation, path, formatted);
    return console_report(arguments, compilation, text_of("")); // Warnings are for `check` to give.
}

static bool visit(void *data, const char *path, bool was_named) {
    (void)was_named;
    Progress *progress = data;
    Compilation compilation;
    command_start_compilation(progress->arguments, &compilation);
    Status status = format_path(progress->arguments, &compilation, path);
    if (status > progress->worst) progress->worst = status;
    compilation_free(&compilation);
    return true;
}

int command_format(const Arguments *arguments) {
    Progress progress = {.arguments = arguments};
    FileWalk walk = {.arguments = arguments, .language = arguments->language, .visit = visit, .data = &progress};
    file_walk(&walk);
    return walk.unreadable_folders ? STATUS_FAILURE : progress.worst;
}
