// The core's types as a debugger shows them.
#pragma once

#include "codegen/state.h"

// Start one as `(DebugTypes){.builder = builder}`.
typedef struct {
    LLVMDIBuilderRef builder;
    Table known;
} DebugTypes;

LLVMMetadataRef debug_type(Codegen *g, DebugTypes *types, const Type *type);
