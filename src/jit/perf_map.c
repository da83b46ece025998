#include "jit/perf_map.h"

#include "codegen/parts/elf.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

const char *perf_map_path(Arena *arena) {
    return text_format(arena, "/tmp/perf-%d.map", getpid());
}

static Text list_functions(Arena *arena, const Elf *elf, const Region *region) {
    Buffer lines = {.arena = arena};
    for (uint32_t i = 1; i < elf->symbol_count; i++) {
        const Elf64_Sym *symbol = &elf->symbols[i];
        if (ELF64_ST_TYPE(symbol->st_info) != STT_FUNC || symbol->st_shndx == SHN_UNDEF) continue;
        const char *section = region_code_named(region, elf_section_name(elf, &elf->sections[symbol->st_shndx]));
        if (!section) continue;
        buffer_format(&lines, "%" PRIxPTR " %" PRIx64 " %s\n", (uintptr_t)section + symbol->st_value, symbol->st_size,
                      elf_symbol_name(elf, symbol));
    }
    return buffer_text(&lines);
}

// Anyone may have left something at that path, so the file is made anew, once, and stays open for later objects.
static int open_map(Arena *arena) {
    static int file = -1;
    if (file >= 0) return file;
    const char *path = perf_map_path(arena);
    unlink(path);
    return file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
}

int perf_map_add(Arena *arena, Text object_file, const Region *region) {
    Elf elf = elf_open(arena, object_file);
    Text lines = list_functions(arena, &elf, region);
    int file = open_map(arena);
    if (file < 0) return errno;
    ssize_t written = write(file, lines.bytes, lines.size);
    if (written < 0) return errno;
    return (size_t)written == lines.size ? 0 : ENOSPC;
}
