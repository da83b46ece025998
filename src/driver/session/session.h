// A prompt session: entries that are compiled one at a time into one JIT, and run as one program.
//
//     session_prepare(session, &compilation);
//     if (compilation_add(&compilation, name, text) && session_check(session, &compilation))
//         module = session_link(session, &compilation);
//     if (module) ending = session_run(session, &compilation, module);
//
// No state of the compiler outlasts an entry, so one that is refused leaves no trace. What lasts is the text of the
// entries, which the front end reads again for their declarations, their code, and the storage of their globals.
#pragma once

#include "driver/run/image.h"
#include "driver/session/relevance.h"
#include "runtime/run.h"

typedef struct {
    const Source *source;
    const JitObject *object;
} SessionEntry;

// Its run points into it, so it must not move.
typedef struct {
    Arena *arena;
    Sources sources;           // Every entry that has run, and its imports. Globals are known by their spans here.
    VEC(SessionEntry) entries; // Those whose declarations count.
    Relevance relevance;
    Jit *jit;
    JitObject *linked; // The latest entry's.
    QzRun *run;
    QzState state;
    QzModule first_module; // It has no code, and only gives the run its state.
} Session;

// Gives false if there is not enough memory. Close it either way.
bool session_open(Session *session, Arena *arena, const QzSettings *settings, bool debuggable);
void session_close(Session *session);

// Gives the entries so far to a new compilation. The source that is added to it next is the new entry.
void session_prepare(const Session *session, Compilation *compilation);

// As compilation_check, but without the warnings that earlier entries have had.
bool session_check(const Session *session, Compilation *compilation);

// In place of session_check: whether more text could mend the entry. Only its syntax tells, so no other is read.
bool session_wants_more(Compilation *compilation);

// Gives NULL after a failure.
const QzModule *session_link(Session *session, Compilation *compilation);

// An entry that fails keeps its declarations, unless it has new globals and has set none of them.
QzEnding session_run(Session *session, Compilation *compilation, const QzModule *module);

// What a global of the compilation's program holds now, as far as one word goes. 0 if it has never been set.
uint64_t session_first_word(const Session *session, Compilation *compilation, const Variable *global);
