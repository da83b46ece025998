// An entry is a run of fields, each a size and that many bytes:
//
//     the imported files' paths, an empty field, the digest of all the sources,
//     each path that the front end followed and where it led, an empty field,
//     each extern's symbol and library, an empty field, the warnings, the object file
#include "driver/run/image_cache.h"

#include "base/source_file.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void put_field(Buffer *out, Text field) {
    buffer_add(out, KEY_OF(field.size));
    buffer_add(out, field);
}

static void put_string(Buffer *out, const char *string) {
    put_field(out, text_of(string ? string : ""));
}

static Text take_field(Text *rest) {
    size_t size = 0;
    if (rest->size < sizeof size) return text_of("");
    memcpy(&size, rest->bytes, sizeof size);
    if (size > rest->size - sizeof size) return text_of("");
    Text field = {rest->bytes + sizeof size, size};
    *rest = (Text){field.bytes + size, rest->size - sizeof size - size};
    return field;
}

// NULL for an empty field.
static const char *take_string(Arena *arena, Text *rest) {
    Text field = take_field(rest);
    return field.size ? text_to_string(arena, field) : NULL;
}

ImageCache image_cache_open(Compilation *compilation, Cache cache, Text variant) {
    Arena *arena = &compilation->arena;
    Text identity = cache_compiler_identity();
    if (!identity.size) cache.folder = NULL;

    char folder[PATH_MAX];
    Buffer key = {.arena = arena};
    put_field(&key, identity);
    put_string(&key, codegen_llvm_version(arena)); // It may be a shared library.
    put_string(&key, codegen_host_cpu(arena));
    put_string(&key, getcwd(folder, sizeof folder));
    put_string(&key, compilation->job.sources.items[0]->path);
    put_string(&key, compilation->language->name);
    put_field(&key, variant);
    buffer_format(&key, "%u %d %d %d", compilation->options.level, compilation->options.debug_info, compilation->verify,
                  (int)compilation->diagnostics.locale);
    return (ImageCache){compilation, cache, digest_of(buffer_text(&key))};
}

// Besides the texts, it covers the one warning that depends on a file's bytes and not on its text.
static Digest digest_sources(const Diagnostics *diagnostics) {
    Buffer all = {.arena = diagnostics->arena};
    VEC_EACH (i, diagnostics->sources->files) {
        const Source *source = diagnostics->sources->files.items[i];
        if (source->is_carried) continue; // The compiler's identity covers it.
        Digest digest = digest_of(source->text);
        put_field(&all, KEY_OF(digest));
    }
    VEC_EACH (i, diagnostics->items) {
        const Diagnostic *diagnostic = diagnostics->items.items[i];
        if (strcmp(diagnostic->code, message_code(MSG_SOURCE_NOT_UTF8)) != 0) continue;
        put_string(&all, sources_position(diagnostics->sources, diagnostic->span).source->path);
    }
    return digest_of(buffer_text(&all));
}

// Reading a pipe to compare it would use it up.
static bool can_be_read_again(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static bool sources_are_unchanged(const Compilation *compilation, Text *rest) {
    // The imports go into copies, so that after a miss the front end starts from the root file alone.
    Sources sources = compilation->sources;
    Diagnostics diagnostics = compilation->diagnostics;
    diagnostics.sources = &sources;

    const char *problem = NULL;
    for (const char *path = take_string(sources.arena, rest); path; path = take_string(sources.arena, rest)) {
        if (!can_be_read_again(path) || !source_file_load(&diagnostics, path, &problem)) return false;
    }
    Digest digest = digest_sources(&diagnostics);
    return text_equal(take_field(rest), KEY_OF(digest));
}

// Two imports may reach one file, which is then among the sources under only one of their paths. A path may
// also have led nowhere, and the import been found elsewhere.
static bool paths_lead_where_they_did(Arena *arena, Text *rest) {
    for (const char *path = take_string(arena, rest); path; path = take_string(arena, rest)) {
        char real_path[PATH_MAX];
        if (!text_equal(take_field(rest), text_of(realpath(path, real_path) ? real_path : ""))) return false;
    }
    return true;
}

static CachedImage take_image(Arena *arena, Text rest) {
    CachedImage cached = {.image.is_recalled = true};
    for (const char *symbol = take_string(arena, &rest); symbol; symbol = take_string(arena, &rest)) {
        const char *library = take_string(arena, &rest);
        VEC_PUSH(arena, &cached.image.externs, ((Extern){library, symbol}));
    }
    cached.warnings = take_field(&rest);
    cached.image.object_file = take_field(&rest);
    return cached;
}

bool image_cache_get(const ImageCache *cache, CachedImage *cached) {
    Text rest;
    bool found = cache_get(&cache->cache, cache->key, &rest) && sources_are_unchanged(cache->compilation, &rest) &&
                 paths_lead_where_they_did(&cache->compilation->arena, &rest);
    if (found) *cached = take_image(&cache->compilation->arena, rest);
    compilation_end_phase(cache->compilation, PHASE_CACHE);
    return found;
}

void image_cache_put(const ImageCache *cache, const CachedImage *cached) {
    Compilation *compilation = cache->compilation;
    Buffer entry = {.arena = &compilation->arena};
    for (uint32_t i = 1; i < compilation->sources.files.count; i++)
        if (!compilation->sources.files.items[i]->is_carried)
            put_string(&entry, compilation->sources.files.items[i]->path);
    put_string(&entry, NULL);
    Digest digest = digest_sources(&compilation->diagnostics);
    put_field(&entry, KEY_OF(digest));

    // As the front end found them: a link may have been changed since, and the image would not show it.
    VEC_EACH (i, compilation->job.followed_paths) {
        put_string(&entry, compilation->job.followed_paths.items[i].path);
        put_string(&entry, compilation->job.followed_paths.items[i].real_path);
    }
    put_string(&entry, NULL);

    VEC_EACH (i, cached->image.externs) {
        put_string(&entry, cached->image.externs.items[i].symbol);
        put_string(&entry, cached->image.externs.items[i].library);
    }
    put_string(&entry, NULL);
    put_field(&entry, cached->warnings);
    put_field(&entry, cached->image.object_file);

    cache_put(&cache->cache, cache->key, buffer_text(&entry));
    compilation_end_phase(compilation, PHASE_CACHE);
}
