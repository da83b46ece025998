// What a front end tells an editor: each declaration, each use of one, and what could stand at one chosen place.
//
// A job has a recorder only if it asks for one, so every call here stands behind a test of the job's `recorder`.
#pragma once

#include "base/table.h"
#include "front/name.h"
#include "front/syntax/scanner.h"

typedef enum {
    ENTITY_VARIABLE,
    ENTITY_CONSTANT,
    ENTITY_PARAMETER,
    ENTITY_FUNCTION,
    ENTITY_STRUCT,
    ENTITY_ENUM,
    ENTITY_VARIANT,
    ENTITY_FIELD,
    ENTITY_TYPE, // A built-in one, or a parameter of a generic.
    ENTITY_MODULE,
    ENTITY_KEYWORD,
} EntityKind;

typedef struct Entity Entity;

// Something with a name. It is known by the place of its declaration, so all the instances of a generic share one.
struct Entity {
    EntityKind kind;
    Name name; // A built-in has no span.
    uint32_t number;
    // Its declaration with its type, as the language writes it: one for each overload, or each type that it has in the
    // instances of a generic. The first `(` or `{` after the name holds the parameters, if it can be called.
    VEC(const char *) forms;
    const Entity *owner; // Of a field or variant.
    Span contents;       // The start of a module's file.
    bool is_outermost;   // It stands at the top level of its file.
    bool is_shared;      // Another file may mention it.
    bool is_fixed;       // Its name means something outside the program, as `main` does.
};

// One place may mention several entities: in a generic, or where only running would tell which.
typedef struct {
    Span span;
    const Entity *entity;
    const char *instance; // The form that a generic has here, or NULL.
    bool has_receiver;    // It is called here, and its first argument stands before it.
} Mention;

// Start one as `(Recorder){.arena = arena, .sources = sources}`.
typedef struct {
    Arena *arena;
    const Sources *sources;
    VEC(Entity *) entities;
    VEC(Mention) mentions; // Those that declare too.
    Table by_place, by_name;
    Table builtin_types; // By name too, but apart, since a built-in function may have the same one.

    uint32_t probe;  // For the caller to set: where a name starts. The front end offers what could stand there.
    bool is_reached; // It has come to that name.
    bool is_open;    // Anything in scope could stand there, and not only the members of something.
    VEC(const Entity *) offers;
    Table offered;

    Span shown; // The last bare expression at the prompt,
    const char *shown_type;
} Recorder;

// Makes the entity if it is new.
Entity *recorder_entity(Recorder *recorder, Name declared);

// `form` may be NULL. An entity may be declared again, to add a form.
Entity *recorder_declare(Recorder *recorder, EntityKind kind, Name name, const char *form);

// The mention holds until the next one.
Mention *recorder_use(Recorder *recorder, Span use, Name declared);

// The same for a type that no declaration stands for.
void recorder_use_builtin_type(Recorder *recorder, Name use);

// Whether the name at `span` is the probe. `recorder` may be NULL.
static inline bool recorder_reaches(Recorder *recorder, Span span) {
    if (!recorder || !span.start || span.start != recorder->probe) return false;
    return recorder->is_reached = true;
}

// Of entities with one name, the first that is offered hides the others.
void recorder_offer(Recorder *recorder, Name declared);

// The source text of a span, on one line.
const char *recorder_text(const Recorder *recorder, Span span);

// The comment just above a declaration, without its marks. It may be empty.
const char *recorder_comment(const Recorder *recorder, const Entity *entity, const Lexicon *lexicon);
