// What a front end is given and what it makes, and the table of languages.
#pragma once

#include "base/diagnostics.h"
#include "core/tree.h"
#include "front/recorder.h"
#include "front/syntax/outline.h"

typedef enum {
    GOAL_PROGRAM, // The whole program, to be run from its start.
    GOAL_LIBRARY, // The same, but it needs no `main`: for a library, an object file with exports, or a host.
    // One of the named functions is to be run by itself. `initialise` runs only the globals' declarations.
    GOAL_PROCEDURE,
    // The sources are the entries of a prompt session. All but the last have run, and give only their declarations;
    // `initialise` runs the last, and prints the value of a bare expression. Statements may stand at the top level,
    // the last terminator may be left out, and globals are persistent. A name may be defined again: with the same type
    // that replaces it everywhere, and with another, earlier code keeps the old one. An entry that failed before it set
    // any of its new globals is not given again.
    GOAL_PROMPT,
    // The root file's tests are to be run, and there is no `main`. They come in the job's `tests`, and their functions
    // are the program's named ones, in the same order. A test has its globals set anew if it is the first thing to be
    // called after `initialise`, in a run or a process of its own.
    GOAL_TESTS,
} Goal;

typedef struct {
    Text name;
    Span span;          // Of its name.
    Function *function; // Takes nothing, and gives an optional string: the error that it failed with.
} FrontTest;

// A function of the embedding program. It is in scope around the program, as a built-in is, and a dynamic program
// sees it as one.
typedef struct {
    const char *name;
    const char *signature; // See front/host.h.
    Function *function;    // Set by a static language's front end, at least if the program uses it.
} HostFunction;

// A global of the root file.
typedef struct {
    Variable *variable;
    bool is_constant;
} FrontGlobal;

// The path of a source or an import, and where it led while the program was read.
typedef struct {
    const char *path;
    const char *real_path; // NULL if it led nowhere.
} FollowedPath;

typedef struct FrontJob FrontJob;

struct FrontJob {
    Program *program; // New. The front end fills it with the high form, which counts only if no error is reported.
    Diagnostics *diagnostics;
    Goal goal;
    VEC(const Source *) sources;      // One, except at the prompt. Imports are added to the diagnostics' Sources.
    VEC(HostFunction) host_functions; // Each one's position is its host index.
    VEC(const Type *) host_types;     // Of the host's objects: each a TYPE_POINTER with a name.
    Table host_files;                 // The Texts that imports get in place of files. See host_supply.
    bool is_hosted;                   // A host will call it, and may ask why a call gave nothing.
    bool host_sets_globals;
    bool forbid_imports, forbid_extern;
    // For `check`. Nothing will run, so no `main` is needed; and what is valid but probably a slip draws a warning.
    bool is_check;
    bool is_loaded; // At the prompt: the last source is a file, which shows no values and needs no later entry.
    struct Transcript *transcript; // If it is set, the parser writes down the tokens there, for the formatter.
    bool ended_early;              // Set by the front end: more text could mend the last source.
    // Set by the front end: every path that it has followed, even to a file that was already loaded, or to nothing.
    VEC(FollowedPath) followed_paths;
    bool has_tuples;            // Set by the front end: a result that is a tuple is one value, and not several.
    VEC(FrontTest) tests;       // Set by the front end, for GOAL_TESTS.
    VEC(const char *) generics; // Set by the front end: the root file's procedures that have no one function.
    VEC(FrontGlobal) globals;   // Set by a static language's front end.
    // Set by the front end, or NULL: `initialise` may fail half-way, and a host must call nothing unless it has got as
    // far as setting this global.
    Variable *prerequisite;
    // Set by the front end: the last entry at the prompt bears on later ones that use no name which it declares.
    bool reaches_far;
    // Set by the front end, in order: the parts of that entry that a later one does not need, such as compiled code.
    VEC(Span) spent;
    bool skips_spent; // Those of the earlier entries are not checked, so what they name may be missing.

    Recorder *recorder; // NULL unless someone wants to know about names.
    // If it is set, it stands in for source_file_load, for the import at `span`.
    const Source *(*loader)(FrontJob *job, const char *path, Span span, const char **problem);
    void *loader_data;
};

typedef struct {
    const char *name;      // As `-x` takes it.
    const char *extension; // Without the dot.
    bool takes_arguments;  // If not, the words after a program's file are more files to run.
    void (*compile)(FrontJob *job);
    void (*check_syntax)(FrontJob *job); // Only parses the one source.
    const Type *number; // Of a dynamic language's numbers, to which a host's are converted. NULL in a static one.
    Outline outline;
    bool has_unit, has_records; // Whether a dynamic language has such values, for a host's nil and pairs.
} Language;

// The languages in turn, and then NULL.
const Language *language_at(size_t index);

// Each gives NULL if there is none.
const Language *language_named(const char *name);
const Language *language_of_path(const char *path);
