#include "jit/loader.h"

#include "codegen/parts/elf.h"

#include <string.h>

// The unwinder's own.
void register_frames(void *frames) __asm__("__register_frame");
void deregister_frames(void *frames) __asm__("__deregister_frame");

enum { FRAMES_END_SIZE = 4 }; // The unwinder reads on until it meets a length of zero.

// How code reaches a symbol that may be more than 32 bits away.
typedef struct {
    uint8_t jump[8];
    uintptr_t address;
} Stub;

typedef struct {
    Elf elf;
    Region *region;
    char **places;        // Of each section; NULL for one that a running program does not need.
    uintptr_t *addresses; // Of each symbol.
    Stub **stubs;         // For each symbol, once something has needed one.
    void *frames;
} Loader;

// Sections and symbols ----------------------------------------------------------------------------------------------

static char *take_room(Region *region, const Elf64_Shdr *section, const char *name, size_t size) {
    if (section->sh_flags & SHF_EXECINSTR) return region_take_code(region, name, size, section->sh_addralign);
    return region_take(region, section->sh_flags & SHF_WRITE ? ZONE_VARIABLES : ZONE_CONSTANTS, size,
                       section->sh_addralign);
}

static bool place_sections(Loader *loader) {
    const Elf *elf = &loader->elf;
    for (uint32_t i = 0; i < elf->section_count; i++) {
        const Elf64_Shdr *section = &elf->sections[i];
        if (!(section->sh_flags & SHF_ALLOC)) continue;
        if (section->sh_flags & SHF_TLS) return false;
        const char *name = elf_section_name(elf, section);
        bool is_frames = strcmp(name, ".eh_frame") == 0;
        size_t size = section->sh_size + (is_frames ? FRAMES_END_SIZE : 0);
        char *place = loader->places[i] = take_room(loader->region, section, name, size);
        if (!place) return false;
        if (section->sh_type != SHT_NOBITS) memcpy(place, elf_contents(elf, section).bytes, section->sh_size);
        if (is_frames) loader->frames = place;
    }
    return true;
}

// One that cannot be found keeps the address 0, which matters only if something refers to it.
static void find_symbols(Loader *loader, Resolver *resolve, const void *data) {
    const Elf *elf = &loader->elf;
    for (uint32_t i = 1; i < elf->symbol_count; i++) {
        const Elf64_Sym *symbol = &elf->symbols[i];
        if (symbol->st_shndx == SHN_UNDEF)
            loader->addresses[i] = resolve(data, elf_symbol_name(elf, symbol));
        else if (symbol->st_shndx < elf->section_count && loader->places[symbol->st_shndx])
            loader->addresses[i] = (uintptr_t)loader->places[symbol->st_shndx] + symbol->st_value;
    }
}

static Table exported_symbols(Arena *arena, const Loader *loader) {
    Table symbols = {0};
    for (uint32_t i = 1; i < loader->elf.symbol_count; i++) {
        const Elf64_Sym *symbol = &loader->elf.symbols[i];
        if (symbol->st_shndx == SHN_UNDEF || ELF64_ST_BIND(symbol->st_info) == STB_LOCAL) continue;
        table_entry(arena, &symbols, text_of(elf_symbol_name(&loader->elf, symbol)))->value =
            (void *)loader->addresses[i]; // NOLINT(performance-no-int-to-ptr)
    }
    return symbols;
}

// Relocations -------------------------------------------------------------------------------------------------------

static const Stub *stub_for(Loader *loader, size_t symbol) {
    if (loader->stubs[symbol]) return loader->stubs[symbol];
    Stub *stub = region_take(loader->region, ZONE_CODE, sizeof(Stub), sizeof(Stub));
    if (stub) *stub = (Stub){{0xff, 0x25, 0x02, 0, 0, 0, 0x0f, 0x0b}, loader->addresses[symbol]}; // jmp *2(%rip); ud2
    return loader->stubs[symbol] = stub;
}

static bool put_word(char *place, uintptr_t word) {
    memcpy(place, &word, sizeof word);
    return true;
}

static bool put_distance(char *place, uintptr_t target) {
    intptr_t distance = (intptr_t)(target - (uintptr_t)place);
    int32_t narrow = (int32_t)distance;
    memcpy(place, &narrow, sizeof narrow);
    return narrow == distance;
}

static bool relocate(Loader *loader, char *place, const Elf64_Rela *relocation) {
    size_t symbol = ELF64_R_SYM(relocation->r_info);
    if (!loader->addresses[symbol]) return false;
    uintptr_t addend = (uintptr_t)relocation->r_addend;
    uintptr_t target = loader->addresses[symbol] + addend;
    const Stub *stub = NULL;
    switch (ELF64_R_TYPE(relocation->r_info)) {
    case R_X86_64_64: return put_word(place, target);
    case R_X86_64_PC32: return put_distance(place, target);
    case R_X86_64_PLT32:
        if (put_distance(place, target)) return true;
        stub = stub_for(loader, symbol);
        return stub && put_distance(place, (uintptr_t)stub->jump + addend);
    case R_X86_64_GOTPCREL:
    case R_X86_64_GOTPCRELX:
    case R_X86_64_REX_GOTPCRELX:
        stub = stub_for(loader, symbol);
        return stub && put_distance(place, (uintptr_t)&stub->address + addend);
    default: return false;
    }
}

static bool relocate_sections(Loader *loader) {
    const Elf *elf = &loader->elf;
    for (uint32_t i = 0; i < elf->section_count; i++) {
        ElfRelocations relocations = elf_relocations(elf, &elf->sections[i]);
        char *place = relocations.count ? loader->places[elf->sections[i].sh_info] : NULL;
        if (!place) continue;
        for (uint32_t j = 0; j < relocations.count; j++)
            if (!relocate(loader, place + relocations.items[j].r_offset, &relocations.items[j])) return false;
    }
    return true;
}

// Loading -----------------------------------------------------------------------------------------------------------

bool loader_load(Arena *arena, Text object_file, Region *region, Resolver *resolve, const void *data, Loaded *loaded) {
    Elf elf = elf_open(arena, object_file);
    if (elf.header->e_machine != EM_X86_64) return false;
    Loader loader = {.elf = elf,
                     .region = region,
                     .places = ARENA_ARRAY(arena, char *, elf.section_count),
                     .addresses = ARENA_ARRAY(arena, uintptr_t, elf.symbol_count),
                     .stubs = ARENA_ARRAY(arena, Stub *, elf.symbol_count)};
    if (!place_sections(&loader)) return false;
    find_symbols(&loader, resolve, data);
    if (!relocate_sections(&loader) || !region_seal(region)) return false;
    *loaded = (Loaded){exported_symbols(arena, &loader), loader.frames};
    if (loaded->frames) register_frames(loaded->frames);
    return true;
}

void loader_unload(Loaded *loaded) {
    if (loaded->frames) deregister_frames(loaded->frames);
    loaded->frames = NULL;
}
