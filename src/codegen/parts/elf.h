// Reads the object files that LLVM has made for this machine. It is not for files from anywhere else, and trusts them.
#pragma once

#include "base/text.h"

#include <elf.h>

typedef struct {
    const Elf64_Ehdr *header;
    const Elf64_Shdr *sections;
    const Elf64_Sym *symbols;
    uint32_t section_count, symbol_count;
    const char *section_names, *symbol_names;
} Elf;

// It points into the bytes, or into a copy if they are not aligned.
Elf elf_open(Arena *arena, Text bytes);

// Not for a section of type SHT_NOBITS, which has none.
Text elf_contents(const Elf *elf, const Elf64_Shdr *section);

const char *elf_section_name(const Elf *elf, const Elf64_Shdr *section);
const char *elf_symbol_name(const Elf *elf, const Elf64_Sym *symbol);

typedef struct {
    const Elf64_Rela *items;
    uint32_t count;
} ElfRelocations;

// Empty unless the section is of type SHT_RELA. They apply to the section whose index is its `sh_info`.
ElfRelocations elf_relocations(const Elf *elf, const Elf64_Shdr *section);
