// Takes a source to the files that `build` and `dump` write.
#pragma once

#include "driver/outputs.h"

typedef struct {
    const char *name;            // As `--emit` takes it.
    const char *prefix, *suffix; // Around the source's stem, they make the usual name of the file.
    Product product;
    Target target;
    bool (*link)(Outputs *outputs, Text object_file, const char *draft); // With the runtime; or NULL.
    bool is_text;
    bool takes_c_files;
} ArtifactKind;

// NULL if there is none.
const ArtifactKind *artifact_kind_named(const char *name);

typedef struct {
    const ArtifactKind *kind;
    const char *path;    // NULL to name it after the source, in the working folder. "-" is standard output.
    const char *header;  // Of a library. NULL to name it after the library, beside it.
    const char *depfile; // NULL for none.
} Artifact;

// For a compilation that has read its source.
bool artifact_build(Compilation *compilation, Artifact artifact);
