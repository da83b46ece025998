// The commands that compile and do not run: `build`, `dump` and `check`.
#include "cli/commands.h"

#include "base/source_file.h"
#include "front/host.h"

#include <string.h>
#include <unistd.h>

static Status finish(const Arguments *arguments, Compilation *compilation) {
    Status status = console_report(arguments, compilation, console_render(arguments, compilation));
    compilation_free(compilation);
    return status;
}

static Status build(const Arguments *arguments, Artifact artifact) {
    if (!artifact.kind->is_text && artifact.path && strcmp(artifact.path, "-") == 0 && isatty(STDOUT_FILENO))
        return console_fail(arguments, MESSAGE(MSG_BINARY_TO_TERMINAL));

    Compilation compilation;
    command_start_compilation(arguments, &compilation);
    if (compilation_read(&compilation, arguments->operands.items[0])) artifact_build(&compilation, artifact);
    return finish(arguments, &compilation);
}

int command_build(const Arguments *arguments) {
    Artifact artifact = arguments->artifact;
    if (!artifact.kind) artifact.kind = artifact_kind_named("exe");
    return build(arguments, artifact);
}

int command_dump(const Arguments *arguments) {
    Artifact artifact = arguments->artifact;
    if (!artifact.kind) artifact.kind = artifact_kind_named("ll");
    if (!artifact.path) artifact.path = "-";
    return build(arguments, artifact);
}

static void deny_warnings(Diagnostics *diagnostics) {
    VEC_EACH (i, diagnostics->items) diagnostics->items.items[i]->severity = SEVERITY_ERROR;
    diagnostics->error_count = diagnostics->items.count;
}

static bool read_offers(Compilation *compilation, const char *path) {
    const Source *source = source_file_load(&compilation->diagnostics, path, &compilation->failure.text);
    if (source) host_read_offers(&compilation->job, source);
    return source && compilation->diagnostics.error_count == 0;
}

static Status check(const Arguments *arguments, const char *path) {
    Compilation compilation;
    command_start_compilation(arguments, &compilation);
    compilation.job.is_check = true;
    bool has_offers = !arguments->host_file || read_offers(&compilation, arguments->host_file);
    if (has_offers && compilation_read(&compilation, path)) compilation_check(&compilation);
    if (arguments->denies_warnings) deny_warnings(&compilation.diagnostics);
    return finish(arguments, &compilation);
}

int command_check(const Arguments *arguments) {
    Status worst = STATUS_OK;
    VEC_EACH (i, arguments->operands) {
        Status status = check(arguments, arguments->operands.items[i]);
        if (status > worst) worst = status;
    }
    return worst;
}
