#include "driver/c_header.h"

#include "driver/externs.h"

#include <string.h>

// With the space that a name after it needs.
static const char *c_type_name(const Type *type) {
    if (type->kind == TYPE_OPTIONAL) return c_type_name(type->element);
    if (type == &type_bool) return "bool ";
    if (type == &type_int) return "int64_t ";
    if (type == &type_c_int) return "int ";
    if (type == &type_float) return "double ";
    if (type == &type_string) return "const char *";
    return type == &type_pointer ? "void *" : "void ";
}

// Parameters' names go in comments, since they may be keywords or macros in C.
static void add_prototype(Buffer *out, const Function *function) {
    const Type *type = function->c_type;
    buffer_format(out, "%s%s(", c_type_name(type->element), function->name);
    VEC_EACH (i, type->fields) {
        const char *parameter = c_type_name(type->fields.items[i].type);
        const char *gap = parameter[strlen(parameter) - 1] == '*' ? " " : "";
        buffer_format(out, "%s%s%s/* %s */", i ? ", " : "", parameter, gap, function->parameters.items[i]->name);
    }
    buffer_format(out, "%s);\n", type->fields.count ? "" : "void");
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
        if (!library || strchr(library, '*') || table_get(&seen, text_of(library))) continue;
        table_entry(program->arena, &seen, text_of(library))->value = out;
        buffer_format(out, "-l%s ", library);
    }
    buffer_add(out, text_of("-lm"));
}

Text c_header_write(const Program *program, const char *name) {
    Buffer out = {.arena = program->arena};
    buffer_add(&out, text_of("/* Written by qzllvm. Link with the static library that came with it, and `"));
    add_link_flags(&out, program);
    buffer_add(&out, text_of("`.\n"
                             "   A string that a procedure returns is valid until the library returns another. */\n"));

    const char *guard = include_guard(program->arena, name);
    buffer_format(&out, "#ifndef %s\n#define %s\n\n#include <stdbool.h>\n#include <stdint.h>\n\n", guard, guard);
    buffer_add(&out, text_of("#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n"));
    VEC_EACH (i, program->functions) {
        if (program->functions.items[i]->linkage == LINKAGE_EXPORT) add_prototype(&out, program->functions.items[i]);
    }
    buffer_add(&out, text_of("\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n"));
    return buffer_text(&out);
}
