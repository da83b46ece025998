// Checks a text with a recorder, for the language server and the prompt. Text that is half typed is mended first.
//
// Every text here is decoded, as a Source has it, and every offset counts its bytes from 0.
#pragma once

#include "cli/assist/tokens.h"
#include "driver/compilation.h"

// Where a text stands: in a file with its imports, or after the entries of a session.
typedef struct {
    const Language *language;
    Arena *arena;                                                   // For what is needed on the way.
    bool (*start)(Compilation *compilation, Text text, void *data); // Starts a compilation, and adds the text.
    void *data;
} Setting;

// It must not move.
typedef struct {
    Compilation compilation;
    Recorder recorder;
    const Source *source; // That of the text, or NULL if it could not be added.
} Analysis;

void analysis_run(Analysis *analysis, const Setting *setting, Text text);
void analysis_free(Analysis *analysis);

// Probes the name that starts at `name`. A parser drops a broken statement, so until the front end comes to the name,
// this tries ways to end the statement at `cut`. All before `cut` keeps its offset, and all after it its line.
void analysis_probe(Analysis *analysis, const Setting *setting, Text text, uint32_t name, uint32_t cut);

// A mention that has the offset inside it or at its end, or NULL.
const Mention *analysis_mention_at(const Analysis *analysis, uint32_t offset);
