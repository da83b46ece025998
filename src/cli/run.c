// `run`, and `cache`, which looks after what `run` keeps.
#include "cli/commands.h"

#include "cli/memory.h"
#include "driver/run/image_cache.h"
#include "driver/run/procedure.h"
#include "jit/perf_map.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_CACHE_SIZE = 256 << 20 };

// A file to run, and the words that follow it.
typedef struct {
    const Arguments *arguments;
    const char *path;
    const char *const *words;
    uint32_t word_count;
    const Language *follows; // Of the first file, if this is a later one.
} Invocation;

static Status open_cache(const Arguments *arguments, Cache *cache) {
    size_t capacity = DEFAULT_CACHE_SIZE;
    const char *size = getenv("QZ_CACHE_SIZE");
    if (size && size[0] && !qz_parse_size(size, &capacity))
        return console_fail(arguments, MESSAGE(MSG_VARIABLE_NOT_A_SIZE, "QZ_CACHE_SIZE"));
    *cache = (Cache){arguments->arena, cache_default_folder(arguments->arena), capacity};
    return STATUS_OK;
}

// From a source to an image -----------------------------------------------------------------------------------------

static bool compile(const Invocation *invocation, Compilation *compilation, CachedImage *result) {
    const char *procedure = invocation->arguments->procedure;
    compilation->job.goal = procedure ? GOAL_PROCEDURE : GOAL_PROGRAM;
    bool ok = compilation_check(compilation) &&
              (!procedure || procedure_make_main(compilation, procedure, invocation->words, invocation->word_count)) &&
              image_compile(compilation, &result->image);
    result->warnings = console_render(invocation->arguments, compilation);
    return ok;
}

// Warnings are kept as they were shown, and the arguments of `--proc` are compiled in.
static Text cache_variant(const Invocation *invocation) {
    const Arguments *arguments = invocation->arguments;
    Buffer variant = {.arena = arguments->arena};
    buffer_format(&variant, "%d", (int)console_style(arguments));
    if (arguments->procedure) {
        buffer_format(&variant, "%s%c", arguments->procedure, '\0');
        for (uint32_t i = 0; i < invocation->word_count; i++)
            buffer_format(&variant, "%s%c", invocation->words[i], '\0');
    }
    return buffer_text(&variant);
}

static bool compile_or_recall(const Invocation *invocation, Cache cache, Compilation *compilation,
                              CachedImage *result) {
    if (invocation->arguments->no_cache) return compile(invocation, compilation, result);
    cache.arena = &compilation->arena;
    ImageCache images = image_cache_open(compilation, cache, cache_variant(invocation));
    if (image_cache_get(&images, result)) return true;
    if (!compile(invocation, compilation, result)) return false;
    image_cache_put(&images, result);
    return true;
}

// Running -----------------------------------------------------------------------------------------------------------

static bool read_source(const Invocation *invocation, Compilation *compilation) {
    if (compilation_read(compilation, invocation->path)) return true;
    if (invocation->follows && !language_of_path(invocation->path))
        compilation_add_help(compilation, MESSAGE(MSG_WORDS_ARE_FILES, invocation->follows->name));
    return false;
}

static const QzModule *link_image(const Arguments *arguments, Compilation *compilation, const Image *image, Jit *jit) {
    JitObject *object = NULL;
    const QzModule *module = image_load(compilation, image, jit, &object);
    int error = module && arguments->tells_perf ? jit_tell_perf(jit, object, image->object_file) : 0;
    if (!error) return module;
    compilation_fail(compilation,
                     MESSAGE(MSG_CANNOT_WRITE, perf_map_path(arguments->arena), console_reason(arguments, error)));
    return NULL;
}

// Nothing of the compiler outlasts this, so the program has the memory to itself.
static Status load(const Invocation *invocation, Cache cache, Jit *jit, const QzModule **module) {
    Compilation compilation;
    command_start_compilation(invocation->arguments, &compilation);
    CachedImage result = {0};
    if (read_source(invocation, &compilation) && compile_or_recall(invocation, cache, &compilation, &result))
        *module = link_image(invocation->arguments, &compilation, &result.image, jit);
    Status status = console_report(invocation->arguments, &compilation, result.warnings);
    compilation_free(&compilation);
    memory_release();
    return status;
}

static int run_file(const Invocation *invocation) {
    const Arguments *arguments = invocation->arguments;
    QzSettings settings;
    Cache cache = {0};
    if (command_run_settings(arguments, &settings) || open_cache(arguments, &cache)) return STATUS_FAILURE;
    if (!arguments->procedure) {
        settings.arguments = invocation->words;
        settings.argument_count = invocation->word_count;
    }

    Jit *jit = jit_new(arguments->arena, arguments->debug_info);
    const QzModule *module = NULL;
    int status = load(invocation, cache, jit, &module);
    if (module) status = qz_run_program(module, &settings);
    jit_free(jit);
    return status;
}

static bool is_misplaced_option(const char *word) {
    return word[0] == '-' && word[1] && access(word, F_OK) != 0;
}

static int run_each_file(const Arguments *arguments, const Language *language) {
    const char *const *words = arguments->operands.items;
    for (uint32_t i = 1; i < arguments->operands.count; i++) {
        if (is_misplaced_option(words[i]))
            return console_fail_with_help(arguments, MESSAGE(MSG_OPTION_AFTER_FILE, words[i]),
                                          MESSAGE(MSG_PUT_OPTIONS_FIRST, words[0]));
    }
    int status = STATUS_OK;
    for (uint32_t i = 0; i < arguments->operands.count && status == STATUS_OK; i++)
        status = run_file(&(Invocation){.arguments = arguments, .path = words[i], .follows = i ? language : NULL});
    return status;
}

int command_run(const Arguments *arguments) {
    const char *const *words = arguments->operands.items;
    const Language *language = arguments->language ? arguments->language : language_of_path(words[0]);
    if (language && !language->takes_arguments && !arguments->procedure) return run_each_file(arguments, language);
    return run_file(&(Invocation){arguments, words[0], words + 1, arguments->operands.count - 1, NULL});
}

int command_cache(const Arguments *arguments) {
    const char *action = arguments->operands.items[0];
    if (strcmp(action, "clean") != 0) return console_fail(arguments, MESSAGE(MSG_UNKNOWN_CACHE_ACTION, action));

    Cache cache = {.arena = arguments->arena, .folder = cache_default_folder(arguments->arena)};
    int error = cache_clean(&cache);
    if (!error) return STATUS_OK;
    return console_fail(arguments, MESSAGE(MSG_CANNOT_CLEAN, cache.folder, console_reason(arguments, error)));
}
