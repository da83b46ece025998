#include "driver/artifact/c_header.h"

#include "driver/externs.h"

#include <fnmatch.h>
#include <limits.h>
#include <string.h>

// Types -------------------------------------------------------------------------------------------------------------

typedef struct {
    Buffer structs, prototypes;
    Table names; // Of each struct that has been written, by its CType.
    Table taken;
} Header;

// `words` has a space on each side of each.
static bool is_among(Arena *arena, const char *words, const char *name) {
    return strstr(words, text_format(arena, " %s ", name)) != NULL;
}

static bool is_keyword_of_cpp_alone(Arena *arena, const char *name) {
    static const char words[] =
        " and and_eq bitand bitor catch class co_await co_return co_yield compl concept const_cast consteval "
        "constinit decltype delete dynamic_cast explicit friend mutable namespace new noexcept not not_eq operator "
        "or or_eq private protected public reinterpret_cast requires static_cast template this throw try typeid "
        "std typename using virtual xor xor_eq ";
    return is_among(arena, words, name);
}

static bool is_keyword_since_c23(Arena *arena, const char *name) {
    return is_among(arena, " alignas alignof constexpr nullptr static_assert thread_local typeof_unqual ", name);
}

static bool is_name_of_stdint(const char *name) {
    static const char *const patterns[] = {
        "?(u)int?(_least|_fast)@(8|16|32|64|max|ptr)_t", "?(U)INT@(8|16|32|64|MAX)_C",
        "@(?(U)INT?(_LEAST|_FAST)@(8|16|32|64|MAX|PTR)|SIZE|PTRDIFF|SIG_ATOMIC|WCHAR|WINT)_@(MIN|MAX|WIDTH)"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        if (fnmatch(patterns[i], name, FNM_EXTMATCH) == 0) return true;
    return false;
}

// Whether a name is a keyword, a usual macro or a name of <stdint.h> in C or C++.
static bool is_reserved(Arena *arena, const char *name) {
    static const char words[] =
        " asm auto case char char16_t char32_t char8_t const default do double enum errno goto inline linux long NULL "
        "register restrict short signed sizeof static switch typedef typeof union unix unsigned void volatile wchar_t "
        "_Alignas _Alignof _Atomic _BitInt _Bool _Complex _Generic _Imaginary _Noreturn _Static_assert _Thread_local "
        "__int128 ";
    return is_among(arena, words, name) || is_name_of_stdint(name) || is_keyword_since_c23(arena, name) ||
           is_keyword_of_cpp_alone(arena, name);
}

// Adds `_` until the name is neither reserved nor taken, and takes it.
static const char *take_name(Arena *arena, Table *taken, const char *name) {
    while (is_reserved(arena, name) || !table_add(arena, taken, text_of(name))) name = text_format(arena, "%s_", name);
    return name;
}

static const char *type_in_c(Header *header, const CType *type);

// Files that do not see each other may give two structs one name.
static const char *define_struct(Header *header, const CType *type) {
    Arena *arena = header->structs.arena;
    const char *name = take_name(arena, &header->taken, type->seen->name);
    Table field_names = {0};
    VEC_EACH (i, type->parts) table_add(arena, &field_names, text_of(type->seen->fields.items[i].name));
    Buffer fields = {.arena = arena};
    VEC_EACH (i, type->parts) {
        const char *field = type->seen->fields.items[i].name;
        if (is_reserved(arena, field)) field = take_name(arena, &field_names, field);
        const CType *part = type->parts.items[i].type;
        const char *keyword = part->kind == C_STRUCT ? "struct " : ""; // In C++, a field's name can hide a type's.
        buffer_format(&fields, "    %s%s%s;\n", keyword, type_in_c(header, part), field);
    }
    buffer_format(&header->structs, "typedef struct %s {\n%s} %s;\n\n", name, buffer_text(&fields).bytes, name);
    return text_format(arena, "%s ", name);
}

static const char *struct_in_c(Header *header, const CType *type) {
    const char *name = table_get(&header->names, KEY_OF_ADDRESS(type));
    if (!name) name = define_struct(header, type);
    table_entry(header->structs.arena, &header->names, KEY_OF_ADDRESS(type))->value = (char *)name;
    return name;
}

// With the space that a name after it needs.
static const char *type_in_c(Header *header, const CType *type) {
    switch (type->kind) {
    case C_VOID: return "void ";
    case C_BOOL: return "bool ";
    case C_SIGNED:
    case C_UNSIGNED:
        if (type->size == sizeof(int)) return type->kind == C_SIGNED ? "int " : "unsigned ";
        return text_format(header->structs.arena, "%sint%u_t ", type->kind == C_SIGNED ? "" : "u",
                           type->size * CHAR_BIT);
    case C_FLOAT: return type->size == sizeof(float) ? "float " : "double ";
    case C_STRING: return "const char *";
    case C_STRUCT: return struct_in_c(header, type);
    case C_POINTER:
    case C_BUFFER:
    case C_REFERENCE:
    case C_FUNCTION: break;
    }
    return "void *";
}

// The header --------------------------------------------------------------------------------------------------------

// Parameters' names go in comments, since they may be keywords or macros in C.
static void add_signature(Header *header, const Function *function, const char *name) {
    Buffer *out = &header->prototypes;
    const CType *type = function->c_type;
    buffer_format(out, "%s%s(", type_in_c(header, type->element), name);
    VEC_EACH (i, type->parts) {
        const char *parameter = type_in_c(header, type->parts.items[i].type);
        const char *gap = parameter[strlen(parameter) - 1] == '*' ? " " : "";
        buffer_format(out, "%s%s%s/* %s */", i ? ", " : "", parameter, gap, function->parameters.items[i]->name);
    }
    buffer_format(out, "%s)", type->parts.count ? "" : "void");
}

// C may also call it by its own name if only C++ or a later C objects to that, unless a header has made it a macro.
static void add_prototype(Header *header, const Function *function) {
    Buffer *out = &header->prototypes;
    const char *name = function->name;
    bool is_renamed = is_reserved(out->arena, name);
    add_signature(header, function, is_renamed ? take_name(out->arena, &header->taken, name) : name);
    if (is_renamed) buffer_format(out, " __asm__(\"%s\")", name);
    buffer_format(out, ";\n");
    bool needs_old_c = is_keyword_since_c23(out->arena, name);
    if (!needs_old_c && !is_keyword_of_cpp_alone(out->arena, name)) return;
    buffer_format(out, "#if !defined __cplusplus%s\n#ifndef %s\n", needs_old_c ? " && __STDC_VERSION__ <= 201710L" : "",
                  name);
    add_signature(header, function, name);
    buffer_format(out, ";\n#endif\n#endif\n");
}

static void add_declarations(Buffer *out, const Program *program) {
    Header header = {.structs.arena = program->arena, .prototypes.arena = program->arena};
    Exports exports = program_exports(program);
    VEC_EACH (i, exports) table_add(program->arena, &header.taken, text_of(exports.items[i]->name));
    VEC_EACH (i, exports) add_prototype(&header, exports.items[i]);
    buffer_add(out, buffer_text(&header.structs));
    buffer_add(out, buffer_text(&header.prototypes));
}

static const char *include_guard(Arena *arena, const char *name) {
    Buffer guard = {.arena = arena};
    buffer_add(&guard, text_of("QZ_EXPORTS_"));
    for (const char *next = name; *next; next++) {
        char byte = *next;
        if (byte >= 'a' && byte <= 'z') {
            buffer_add_byte(&guard, (char)(byte - 'a' + 'A'));
        } else if ((byte >= 'A' && byte <= 'Z') || (byte >= '0' && byte <= '9')) {
            buffer_add_byte(&guard, byte);
        } else if (byte & 0x80) {
            buffer_format(&guard, "%02X", (unsigned char)byte);
        } else {
            buffer_add_byte(&guard, '_');
        }
    }
    return buffer_text(&guard).bytes;
}

static void add_link_flags(Buffer *out, const Program *program) {
    Table seen = {0};
    Externs externs = program_externs(program);
    VEC_EACH (i, externs) {
        const char *library = externs.items[i].library;
        if (!library || strchr(library, '*') || !table_add(program->arena, &seen, text_of(library))) continue;
        buffer_format(out, "%s ", library_link_flag(program->arena, library));
    }
    buffer_add(out, text_of("-lm"));
}

Text c_header_write(const Program *program, const char *name, bool is_shared) {
    Buffer out = {.arena = program->arena};
    if (is_shared) {
        buffer_add(&out,
                   text_of("/* Written by qzllvm. Link with the shared library that came with it, or load that.\n"));
    } else {
        buffer_add(&out, text_of("/* Written by qzllvm. Link with the static library that came with it, and `"));
        add_link_flags(&out, program);
        buffer_add(&out, text_of("`.\n"));
    }
    buffer_add(&out, text_of("   A string from the library is valid until it gives the same thread another. */\n"));

    const char *guard = include_guard(program->arena, name);
    buffer_format(&out, "#ifndef %s\n#define %s\n\n#include <stdbool.h>\n#include <stdint.h>\n\n", guard, guard);
    buffer_add(&out, text_of("#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n"));
    add_declarations(&out, program);
    buffer_add(&out, text_of("\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n"));
    return buffer_text(&out);
}
