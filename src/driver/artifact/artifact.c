#include "driver/artifact/artifact.h"

#include "driver/artifact/c_header.h"
#include "driver/artifact/link.h"
#include "driver/externs.h"
#include "driver/files.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const ArtifactKind kinds[] = {
    {"exe", "", "", PRODUCT_OBJECT, TARGET_EXECUTABLE, link_executable, .takes_c_files = true},
    {"lib", "lib", ".a", PRODUCT_OBJECT, TARGET_LIBRARY, .link = link_library},
    {"shared", "lib", ".so", PRODUCT_OBJECT, TARGET_LIBRARY, link_shared, .takes_c_files = true},
    {"obj", "", ".o", PRODUCT_OBJECT, TARGET_OBJECT, .is_text = false},
    {"asm", "", ".s", PRODUCT_ASSEMBLY, TARGET_OBJECT, .is_text = true},
    {"ll", "", ".ll", PRODUCT_IR, TARGET_OBJECT, .is_text = true},
    {"bc", "", ".bc", PRODUCT_BITCODE, TARGET_OBJECT, .is_text = false},
    {"core", "", ".core", PRODUCT_CORE, TARGET_OBJECT, .is_text = true},
};

const ArtifactKind *artifact_kind_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (strcmp(kinds[i].name, name) == 0) return &kinds[i];
    }
    return NULL;
}

// Names -------------------------------------------------------------------------------------------------------------

static const char *default_path(Compilation *compilation, const ArtifactKind *kind) {
    const Source *source = compilation->job.sources.items[0];
    const char *stem = path_is_standard_input(source->path) ? "program" : path_stem(&compilation->arena, source->path);
    const char *path = text_format(&compilation->arena, "%s%s%s", kind->prefix, stem, kind->suffix);
    return strcmp(path, "-") == 0 ? "./-" : path;
}

// "out/shapes.h" for "out/libshapes.a", and for "out/libshapes.so.1.2".
static const char *default_header(Compilation *compilation, Artifact artifact) {
    Arena *arena = &compilation->arena;
    const char *library = strcmp(artifact.path, "-") == 0 ? default_path(compilation, artifact.kind) : artifact.path;
    const char *name = path_file_name(library), *version = strstr(name, ".so.");
    const char *stem =
        version ? text_to_string(arena, (Text){name, (size_t)(version - name)}) : path_stem(arena, library);
    size_t prefix_size = strlen(artifact.kind->prefix);
    if (strncmp(stem, artifact.kind->prefix, prefix_size) == 0 && stem[prefix_size]) stem += prefix_size;
    return path_beside(arena, library, text_format(arena, "%s.h", stem));
}

// The depfile -------------------------------------------------------------------------------------------------------

// As make and ninja both read it.
static void add_escaped_path(Buffer *out, const char *path) {
    for (const char *next = path; *next; next++) {
        if (*next == '$') buffer_add_byte(out, '$');
        if (strchr(" \t#:", *next)) buffer_add_byte(out, '\\');
        buffer_add_byte(out, *next);
    }
}

static Text write_depfile(Compilation *compilation, const char *target) {
    const Sources *sources = &compilation->sources;
    Buffer out = {.arena = &compilation->arena};
    add_escaped_path(&out, target);
    buffer_add_byte(&out, ':');
    VEC_EACH (i, sources->files) {
        if (path_is_standard_input(sources->files.items[i]->path) || sources->files.items[i]->is_carried) continue;
        buffer_add_byte(&out, ' ');
        add_escaped_path(&out, sources->files.items[i]->path);
    }
    VEC_EACH (i, compilation->c_files) {
        buffer_add_byte(&out, ' ');
        add_escaped_path(&out, compilation->c_files.items[i]);
    }
    buffer_add_byte(&out, '\n');

    // An empty rule for each import keeps make going when that file has been deleted.
    for (uint32_t i = 1; i < sources->files.count; i++) {
        if (sources->files.items[i]->is_carried) continue;
        add_escaped_path(&out, sources->files.items[i]->path);
        buffer_add(&out, text_of(":\n"));
    }
    return buffer_text(&out);
}

// Building ----------------------------------------------------------------------------------------------------------

// `mine.quetzal`, which binds `libmine.so`, would by default be built as that very file.
static bool spares_libraries(Compilation *compilation, const char *path) {
    char output[PATH_MAX], library[PATH_MAX];
    if (!realpath(path, output)) return true;
    VEC_EACH (i, compilation->c_libraries)
        if (realpath(compilation->c_libraries.items[i], library) && strcmp(library, output) == 0)
            return compilation_fail_with_help(compilation, MESSAGE(MSG_OUTPUT_IS_SOURCE, path),
                                              MESSAGE(MSG_NAME_ANOTHER_OUTPUT));
    return true;
}

static bool add_linked(Outputs *outputs, Artifact artifact, Text object_file) {
    const char *draft = outputs_add(outputs, artifact.path);
    if (!draft) return false;
    bool ok = artifact.kind->link(outputs, object_file, draft);
    compilation_end_phase(outputs->compilation, PHASE_LINK);
    return ok && spares_libraries(outputs->compilation, artifact.path);
}

static bool write_files(Compilation *compilation, Artifact artifact, Text product, Text header) {
    Outputs outputs = outputs_begin(compilation);
    bool ok = artifact.kind->link ? add_linked(&outputs, artifact, product)
                                  : outputs_add_text(&outputs, artifact.path, product);
    if (ok && artifact.header) ok = outputs_add_text(&outputs, artifact.header, header);
    if (ok && artifact.depfile)
        ok = outputs_add_text(&outputs, artifact.depfile, write_depfile(compilation, artifact.path));
    ok = ok && outputs_commit(&outputs);
    outputs_end(&outputs);
    return ok;
}

static bool check_for(Compilation *compilation, const ArtifactKind *kind) {
    bool is_library = kind->target == TARGET_LIBRARY;
    compilation->options.target = kind->target;
    compilation->options.with_c_files = compilation->c_files.count > 0;
    compilation->job.goal = is_library ? GOAL_LIBRARY : GOAL_PROGRAM;
    compilation->exports_suffice = !kind->link;
    if (!compilation_check(compilation)) return false;
    if (compilation->job.goal == GOAL_LIBRARY) compilation->options.target = TARGET_LIBRARY;
    if (!is_library || program_exports(compilation->job.program).count) return true;
    const char *path = compilation->job.sources.items[0]->path;
    return compilation_fail_with_help(compilation, MESSAGE(MSG_NOTHING_EXPORTED, path), MESSAGE(MSG_MARK_AN_EXPORT));
}

static bool check_c_files(Compilation *compilation, const ArtifactKind *kind) {
    VEC_EACH (i, compilation->c_files) {
        const char *path = compilation->c_files.items[i];
        if (!kind->takes_c_files)
            return compilation_fail(compilation, MESSAGE(MSG_C_FILE_NOT_LINKED, path, kind->name));
        if (access(path, R_OK) == 0) continue;
        const char *reason = system_error_text(&compilation->diagnostics, errno);
        return compilation_fail(compilation, MESSAGE(MSG_CANNOT_READ_C_FILE, path, reason));
    }
    return true;
}

bool artifact_build(Compilation *compilation, Artifact artifact) {
    if (!check_c_files(compilation, artifact.kind) || !check_for(compilation, artifact.kind)) return false;
    if (artifact.kind->target != TARGET_EXECUTABLE && !artifact.kind->is_text && !externs_check_names(compilation))
        return false;
    if (!artifact.path) artifact.path = default_path(compilation, artifact.kind);
    if (!artifact.header && artifact.kind->target == TARGET_LIBRARY)
        artifact.header = default_header(compilation, artifact);

    Text header = {0};
    if (artifact.header)
        header = c_header_write(compilation->job.program, path_file_name(artifact.header),
                                artifact.kind->link == link_shared);
    Text product = {0};
    return compilation_emit(compilation, artifact.kind->product, &product) &&
           write_files(compilation, artifact, product, header);
}
