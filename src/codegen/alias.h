// Tells LLVM which accesses of memory cannot overlap, so that lengths and data pointers stay in registers across
// stores. The classes form a tree: two accesses may overlap only if the class of one is, or lies under, that of the
// other.
#pragma once

#include "codegen/state.h"

typedef enum {
    ALIAS_RUNTIME,     // What a runtime function on strings, maps or output may touch.
    ALIAS_STRING,      //   A string buffer's header and bytes.
    ALIAS_MAP,         //   A map's header, keys and values.
    ALIAS_STRING_KIND, // A string buffer's QZ_BUFFER_SPECIAL, which never changes.
    ALIAS_DYNAMIC,     // Any part of a dynamic value.
    ALIAS_CELL,        //   A QzViewCell, or a whole buffer read as one.
    ALIAS_RECORD,      //   A record's shape and values.
    ALIAS_ARRAY,       //   An array's buffer.
    ALIAS_ARRAY_ROOM,  //     Its header.
    ALIAS_ARRAY_ITEM,  //     Its items.
    ALIAS_ARRAY_HINT,  //     A QzArrayHint.
    ALIAS_CLOSURE,     // A closure's first word and captures.
    ALIAS_SPILL,       // The spill area of codegen/convention.h.
    ALIAS_SETTING,     // A field of the QzState that only the runtime sets.
    ALIAS_SITE,        // Its `site`.
    ALIAS_VARIABLE,    // Whatever a reference parameter stands for. Each global has a class under it.
} AliasClass;

typedef enum { LIST_WHOLE, LIST_POINTER, LIST_COUNT, LIST_ROOM, LIST_ITEM } ListPart;

// Each gives NULL when the module is not to be optimised.
Alias alias_of(Codegen *g, AliasClass kind);
Alias alias_of_global(Codegen *g, const Variable *global);
Alias alias_of_field(Codegen *g, const Type *type, uint32_t index);
Alias alias_of_list(Codegen *g, const Type *type, ListPart part);

// A class under `alias`, for a store that needs no write barrier: of a number, or into a root. LLVM keeps it for as
// long as that is true of the instruction. It is also there when the module is not to be optimised.
Alias alias_unwatched(Codegen *g, Alias alias);
bool alias_is_unwatched(Codegen *g, Value instruction);
