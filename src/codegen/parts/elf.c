#include "codegen/parts/elf.h"

Elf elf_open(Arena *arena, Text bytes) {
    const char *start = bytes.bytes;
    if ((uintptr_t)start % _Alignof(Elf64_Ehdr)) start = arena_copy(arena, start, bytes.size);
    Elf elf = {.header = (const void *)start};
    elf.sections = (const void *)(start + elf.header->e_shoff);
    elf.section_count = elf.header->e_shnum;
    elf.section_names = elf_contents(&elf, &elf.sections[elf.header->e_shstrndx]).bytes;
    for (uint32_t i = 0; i < elf.section_count; i++) {
        const Elf64_Shdr *section = &elf.sections[i];
        if (section->sh_type != SHT_SYMTAB) continue;
        elf.symbols = (const void *)elf_contents(&elf, section).bytes;
        elf.symbol_count = (uint32_t)(section->sh_size / sizeof(Elf64_Sym));
        elf.symbol_names = elf_contents(&elf, &elf.sections[section->sh_link]).bytes;
    }
    return elf;
}

Text elf_contents(const Elf *elf, const Elf64_Shdr *section) {
    return (Text){(const char *)elf->header + section->sh_offset, section->sh_size};
}

const char *elf_section_name(const Elf *elf, const Elf64_Shdr *section) {
    return elf->section_names + section->sh_name;
}

const char *elf_symbol_name(const Elf *elf, const Elf64_Sym *symbol) {
    return elf->symbol_names + symbol->st_name;
}

ElfRelocations elf_relocations(const Elf *elf, const Elf64_Shdr *section) {
    if (section->sh_type != SHT_RELA) return (ElfRelocations){0};
    return (ElfRelocations){(const void *)elf_contents(elf, section).bytes,
                            (uint32_t)(section->sh_size / sizeof(Elf64_Rela))};
}
