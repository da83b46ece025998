// What a program that embeds scripts offers them: functions, types and files.
//
// A signature is written as include/qzllvm.h says: `[string: Point]!(int?, proc(int) bool)`.
#pragma once

#include "front/front.h"

enum { HOST_MOST_PARAMETERS = 16 };

// The type that a name in a signature stands for, or NULL if there is none.
typedef const Type *HostTypeFinder(void *context, const char *name);

// Gives a function type, or NULL if the text is no signature or a name is not found. `find` may be NULL.
const Type *host_parse_signature(Types *types, const char *text, HostTypeFinder *find, void *context);

// Whether it is a signature, whatever its names turn out to mean.
bool host_is_signature(Arena *arena, const char *text);

// Whether a signature has a meaning of its own for the name, so that no type of the host's can have it.
bool host_is_reserved(const char *name);

// A new type for objects of the host's, and one of the job's by its name or else NULL.
const Type *host_type_new(Arena *arena, const char *name);
const Type *host_type_named(const FrontJob *job, const char *name);

// The type of one of the job's host functions. `find` is asked for the names that are not the host's own.
const Type *host_function_type(FrontJob *job, uint32_t index, HostTypeFinder *find, void *context);

// Declares it in the program, as a static language calls it.
Function *host_declare(FrontJob *job, uint32_t index, const Type *type);

// The key of a path among the job's `host_files`: it has no `.`, and `..` only at its start.
const char *host_file_path(Arena *arena, const char *path);

// Adds what a file describes to the job, and reports its errors. Each line is `NAME SIGNATURE` or `type NAME`.
void host_read_offers(FrontJob *job, const Source *source);
