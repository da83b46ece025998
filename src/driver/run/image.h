// An image is a compiled program that is ready for the JIT: all that running it needs of the compiler.
#pragma once

#include "driver/externs.h"
#include "jit/jit.h"

typedef struct {
    Text object_file;
    Externs externs;
    bool is_recalled; // From the cache, so that nothing has had to start LLVM.
} Image;

// Compiles a checked program for the JIT, and for this machine's processor.
bool image_compile(Compilation *compilation, Image *image);

// Links an image into the process, and finds its module. Gives NULL after a failure. `object` may be NULL.
const QzModule *image_load(Compilation *compilation, const Image *image, Jit *jit, JitObject **object);
