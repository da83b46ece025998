#include "driver/session/session.h"

#include "core/walk.h"

#include <string.h>

// Where a persistent global lives. Its symbol stands for the first byte.
typedef struct {
    uint64_t words[CODEGEN_GLOBAL_SIZE / sizeof(uint64_t)];
    bool is_declared; // By an entry that counts.
} Slot;

bool session_open(Session *session, Arena *arena, const QzSettings *settings, bool debuggable) {
    *session = (Session){.arena = arena,
                         .sources = {.arena = arena},
                         .relevance = {.arena = arena},
                         .jit = jit_new(arena, debuggable),
                         .run = qz_run_new(settings),
                         .first_module = {.state = &session->state}};
    jit_define(session->jit, CODEGEN_STATE_SYMBOL, &session->state);
    // Running nothing maps the stack, so that no entry can fail before it has started.
    return session->run && qz_run_add_module(session->run, &session->first_module) &&
           qz_run_module(session->run, &session->first_module, false) == QZ_RETURNED;
}

void session_close(Session *session) {
    qz_run_free(session->run);
    jit_free(session->jit);
}

// Checking ----------------------------------------------------------------------------------------------------------

void session_prepare(const Session *session, Compilation *compilation) {
    Arena *arena = &compilation->arena;
    VEC_EACH (i, session->sources.files) VEC_PUSH(arena, &compilation->sources.files, session->sources.files.items[i]);
    VEC_EACH (i, session->entries) VEC_PUSH(arena, &compilation->job.sources, session->entries.items[i].source);
    compilation->job.goal = GOAL_PROMPT;
    compilation->is_open = true;
    compilation->options.interruptible = compilation->options.shared_state = true;
    compilation->options.native_cpu = true;
}

static bool check_entry(Compilation *compilation) {
    Recorder recorder = {.arena = &compilation->arena, .sources = &compilation->sources};
    compilation->job.recorder = arena_copy(&compilation->arena, &recorder, sizeof recorder);
    bool is_valid = compilation_check(compilation);
    Diagnostics *diagnostics = &compilation->diagnostics;
    uint32_t entry_start = VEC_LAST(compilation->job.sources)->base;
    uint32_t kept = 0;
    VEC_EACH (i, diagnostics->items) {
        Diagnostic *diagnostic = diagnostics->items.items[i];
        if (diagnostic->severity == SEVERITY_ERROR || diagnostic->span.start >= entry_start)
            diagnostics->items.items[kept++] = diagnostic;
    }
    diagnostics->items.count = kept;
    return is_valid;
}

bool session_check(const Session *session, Compilation *compilation) {
    compilation->job.skips_spent = true;
    FrontJob whole = compilation->job;
    Diagnostics diagnostics = compilation->diagnostics;
    Sources sources = compilation->sources;
    relevance_narrow(&session->relevance, compilation);
    const FrontJob *job = &compilation->job;
    bool is_valid = check_entry(compilation);
    bool is_plain = !compilation->diagnostics.items.count && !job->reaches_far;
    if (is_plain || job->ended_early || job->sources.count == whole.sources.count) return is_valid;

    // A message may draw on any name of the session, and so may an import.
    compilation->job = whole;
    compilation->diagnostics = diagnostics;
    compilation->sources = sources;
    return check_entry(compilation);
}

bool session_wants_more(Compilation *compilation) {
    FrontJob *job = &compilation->job;
    job->sources.items[0] = VEC_LAST(job->sources);
    job->sources.count = 1;
    compilation_check(compilation);
    return job->ended_early;
}

// Linking -----------------------------------------------------------------------------------------------------------

static void note_loop(void *has_loop, Node *node) {
    *(bool *)has_loop |= node->kind == NODE_LOOP;
}

static void note_function(void *has_function, Node *node) {
    *(bool *)has_function |= node_function(node) != NULL;
}

// Such an entry, as most are, would take far longer to optimise than to run.
static bool runs_only_once(const Program *program) {
    bool may_repeat = false;
    walk_tree(program->initialise->body, note_loop, &may_repeat);
    walk_tree(program->initialise->body, note_function, &may_repeat);
    return !may_repeat;
}

static bool compile_entry(Compilation *compilation, void *image) {
    Program *program = compilation->job.program;
    program->named_functions.count = 0; // Nothing calls them by name, so only those that the entry uses need code.
    if (runs_only_once(program)) compilation->options.level = 0;
    return image_compile(compilation, image);
}

// NULL for a global that does not persist, or that has no slot yet.
static Slot *slot_of(const Session *session, Compilation *compilation, const Variable *global) {
    if (global->storage != STORAGE_PERSISTENT) return NULL;
    return jit_defined(session->jit, codegen_persistent_symbol(&compilation->arena, global));
}

uint64_t session_first_word(const Session *session, Compilation *compilation, const Variable *global) {
    const Slot *slot = slot_of(session, compilation, global);
    return slot ? slot->words[0] : 0;
}

static bool provide_slots(Session *session, Compilation *compilation) {
    const Program *program = compilation->job.program;
    VEC_EACH (i, program->globals) {
        const Variable *global = program->globals.items[i];
        if (global->storage != STORAGE_PERSISTENT || slot_of(session, compilation, global)) continue;
        Slot *slot = ARENA_NEW(session->arena, Slot);
        if (!qz_run_add_roots(session->run, slot->words, sizeof slot->words)) return false;
        jit_define(session->jit, codegen_persistent_symbol(&compilation->arena, global), slot);
    }
    return true;
}

static const QzModule *fail_for_memory(Compilation *compilation) {
    compilation_fail(compilation, MESSAGE(MSG_COMPILER_EXHAUSTED));
    return NULL;
}

const QzModule *session_link(Session *session, Compilation *compilation) {
    Image image;
    if (!compilation_protect(compilation, compile_entry, &image)) return NULL;
    if (!provide_slots(session, compilation)) return fail_for_memory(compilation);
    const QzModule *module = image_load(compilation, &image, session->jit, &session->linked);
    return !module || qz_run_add_module(session->run, module) ? module : fail_for_memory(compilation);
}

// Running -----------------------------------------------------------------------------------------------------------

// Gives the session's own copy of the new entry. The imports follow it, and all keep their spans.
static const Source *keep_sources(Session *session, const Compilation *compilation) {
    uint32_t first = session->sources.files.count;
    for (uint32_t i = first; i < compilation->sources.files.count; i++) {
        const Source *source = compilation->sources.files.items[i];
        sources_add(&session->sources, source->path, source->text)->is_carried = source->is_carried;
    }
    return session->sources.files.items[first];
}

// Whether the entry has new globals and has set none. Setting one also raises its flag, which has a slot of its own.
static bool came_to_nothing(const Session *session, Compilation *compilation) {
    static const Slot untouched;
    const Program *program = compilation->job.program;
    bool has_new = false;
    VEC_EACH (i, program->globals) {
        const Slot *slot = slot_of(session, compilation, program->globals.items[i]);
        if (!slot || slot->is_declared) continue;
        if (memcmp(slot->words, untouched.words, sizeof slot->words) != 0) return false;
        has_new = true;
    }
    return has_new;
}

QzEnding session_run(Session *session, Compilation *compilation, const QzModule *module) {
    const Source *entry = keep_sources(session, compilation);
    QzEnding ending = qz_run_module(session->run, module, false);
    if (ending == QZ_FAILED && came_to_nothing(session, compilation)) return ending;

    relevance_add(&session->relevance, compilation);
    VEC_PUSH(session->arena, &session->entries, ((SessionEntry){entry, session->linked}));
    const Program *program = compilation->job.program;
    VEC_EACH (i, program->globals) {
        Slot *slot = slot_of(session, compilation, program->globals.items[i]);
        if (slot) slot->is_declared = true;
    }
    return ending;
}
