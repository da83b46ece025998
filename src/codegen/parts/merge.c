#include "codegen/parts/merge.h"

#include "base/table.h"
#include "base/vec.h"
#include "codegen/parts/elf.h"
#include "runtime/sizes.h"

#include <assert.h>

typedef struct {
    const char *name;
    Elf64_Shdr header;
    Buffer contents, relocations;
    uint32_t index; // Also that of its symbol.
} Section;

// Where a section or a symbol of an input has gone.
typedef struct {
    uint32_t index; // 0 if nowhere.
    uint64_t offset;
} Place;

typedef struct {
    Elf elf;
    Place *sections, *symbols;
} Input;

typedef struct {
    Arena *arena;
    VEC(Input) inputs;
    VEC(Section *) sections;
    VEC(Elf64_Sym) symbols;
    Table sections_by_name, globals, locals;
    Buffer names; // Of sections and of symbols.
} Merger;

static void pad(Buffer *buffer, uint64_t size) {
    while (buffer->size < size) buffer_add_byte(buffer, '\0');
}

static uint32_t add_name(Merger *merger, const char *name) {
    uint32_t offset = (uint32_t)merger->names.size;
    buffer_format(&merger->names, "%s%c", name, '\0');
    return offset;
}

// Sections ----------------------------------------------------------------------------------------------------------

static Section *add_section(Merger *merger, const char *name, Elf64_Shdr header) {
    header.sh_name = add_name(merger, name);
    Section section = {name, header, {.arena = merger->arena}, {.arena = merger->arena}, merger->sections.count};
    VEC_PUSH(merger->arena, &merger->sections, arena_copy(merger->arena, &section, sizeof section));
    return VEC_LAST(merger->sections);
}

static Place append_section(Merger *merger, const Elf *elf, const Elf64_Shdr *from) {
    const char *name = elf_section_name(elf, from);
    TableEntry *entry = table_entry(merger->arena, &merger->sections_by_name, text_of(name));
    if (!entry->value) entry->value = add_section(merger, name, (Elf64_Shdr){.sh_type = from->sh_type});
    Section *to = entry->value;
    to->header.sh_flags |= from->sh_flags & (SHF_ALLOC | SHF_WRITE | SHF_EXECINSTR);
    if (to->header.sh_addralign < from->sh_addralign) to->header.sh_addralign = from->sh_addralign;

    uint64_t offset = qz_round_up(to->header.sh_size, from->sh_addralign);
    to->header.sh_size = offset + from->sh_size;
    if (from->sh_type != SHT_NOBITS) {
        pad(&to->contents, offset);
        buffer_add(&to->contents, elf_contents(elf, from));
    }
    return (Place){to->index, offset};
}

static void add_input(Merger *merger, Text object) {
    Elf elf = elf_open(merger->arena, object);
    Input input = {elf, ARENA_ARRAY(merger->arena, Place, elf.section_count),
                   ARENA_ARRAY(merger->arena, Place, elf.symbol_count)};
    for (uint32_t i = 0; i < elf.section_count; i++)
        if (elf.sections[i].sh_flags & SHF_ALLOC) input.sections[i] = append_section(merger, &elf, &elf.sections[i]);
    VEC_PUSH(merger->arena, &merger->inputs, input);
}

// Symbols -----------------------------------------------------------------------------------------------------------

static Elf64_Sym moved_symbol(const Input *input, Elf64_Sym symbol, uint32_t name) {
    Place section = input->sections[symbol.st_shndx];
    symbol.st_name = name;
    symbol.st_shndx = (Elf64_Section)section.index;
    symbol.st_value += section.offset;
    return symbol;
}

// ORC's linker tells even local symbols apart by their names alone.
static const char *unique_name(Merger *merger, const char *name) {
    while (table_get(&merger->locals, text_of(name)) || table_get(&merger->globals, text_of(name)))
        name = text_format(merger->arena, "%s.copy", name);
    table_entry(merger->arena, &merger->locals, text_of(name))->value = merger;
    return name;
}

static bool is_local(const Elf64_Sym *symbol) {
    return ELF64_ST_BIND(symbol->st_info) == STB_LOCAL;
}

static void reserve_globals(Merger *merger, const Input *input) {
    for (uint32_t i = 1; i < input->elf.symbol_count; i++) {
        const Elf64_Sym *symbol = &input->elf.symbols[i];
        if (is_local(symbol)) continue;
        Text name = text_of(elf_symbol_name(&input->elf, symbol));
        table_entry(merger->arena, &merger->globals, name)->value = ARENA_NEW(merger->arena, Place);
    }
}

static void add_locals(Merger *merger, const Input *input) {
    for (uint32_t i = 1; i < input->elf.symbol_count; i++) {
        const Elf64_Sym *symbol = &input->elf.symbols[i];
        if (!is_local(symbol) || symbol->st_shndx >= input->elf.section_count) continue;
        input->symbols[i] = input->sections[symbol->st_shndx];
        if (ELF64_ST_TYPE(symbol->st_info) == STT_SECTION || !input->symbols[i].index) continue;
        input->symbols[i] = (Place){.index = merger->symbols.count};
        uint32_t name = add_name(merger, unique_name(merger, elf_symbol_name(&input->elf, symbol)));
        VEC_PUSH(merger->arena, &merger->symbols, moved_symbol(input, *symbol, name));
    }
}

static void add_globals(Merger *merger, const Input *input) {
    for (uint32_t i = 1; i < input->elf.symbol_count; i++) {
        const Elf64_Sym *symbol = &input->elf.symbols[i];
        if (is_local(symbol)) continue;
        const char *name = elf_symbol_name(&input->elf, symbol);
        Place *place = table_get(&merger->globals, text_of(name));
        if (!place->index) {
            place->index = merger->symbols.count;
            VEC_PUSH(merger->arena, &merger->symbols, ((Elf64_Sym){.st_name = add_name(merger, name)}));
        }
        Elf64_Sym *merged = &merger->symbols.items[place->index];
        assert(merged->st_shndx == SHN_UNDEF || symbol->st_shndx == SHN_UNDEF);
        if (merged->st_shndx == SHN_UNDEF) *merged = moved_symbol(input, *symbol, merged->st_name);
        input->symbols[i] = *place;
    }
}

// Gives the index of the first global one, since ELF wants those last.
static uint32_t merge_symbols(Merger *merger) {
    VEC_EACH (i, merger->sections) {
        Elf64_Sym symbol = {.st_info = i ? ELF64_ST_INFO(STB_LOCAL, STT_SECTION) : 0, .st_shndx = (Elf64_Section)i};
        VEC_PUSH(merger->arena, &merger->symbols, symbol);
    }
    VEC_EACH (i, merger->inputs) reserve_globals(merger, &merger->inputs.items[i]);
    VEC_EACH (i, merger->inputs) add_locals(merger, &merger->inputs.items[i]);
    uint32_t first_global = merger->symbols.count;
    VEC_EACH (i, merger->inputs) add_globals(merger, &merger->inputs.items[i]);
    return first_global;
}

// Relocations -------------------------------------------------------------------------------------------------------

static void add_relocations(Merger *merger, const Input *input) {
    for (uint32_t i = 0; i < input->elf.section_count; i++) {
        ElfRelocations relocations = elf_relocations(&input->elf, &input->elf.sections[i]);
        Place section = relocations.count ? input->sections[input->elf.sections[i].sh_info] : (Place){0};
        if (!section.index) continue;
        for (uint32_t j = 0; j < relocations.count; j++) {
            Elf64_Rela relocation = relocations.items[j];
            Place symbol = input->symbols[ELF64_R_SYM(relocation.r_info)];
            relocation.r_offset += section.offset;
            relocation.r_addend += (int64_t)symbol.offset;
            relocation.r_info = ELF64_R_INFO(symbol.index, ELF64_R_TYPE(relocation.r_info));
            buffer_add(&merger->sections.items[section.index]->relocations, KEY_OF(relocation));
        }
    }
}

// The file ----------------------------------------------------------------------------------------------------------

static Section *add_table(Merger *merger, const char *name, Elf64_Shdr header, Text contents) {
    header.sh_size = contents.size;
    header.sh_addralign = sizeof(uint64_t);
    Section *table = add_section(merger, name, header);
    buffer_add(&table->contents, contents);
    return table;
}

// The names come last, once they are all known.
static void add_tables(Merger *merger, uint32_t first_global) {
    uint32_t count = merger->sections.count;
    Elf64_Shdr header = {.sh_type = SHT_SYMTAB, .sh_info = first_global, .sh_entsize = sizeof(Elf64_Sym)};
    Text symbol_bytes = {(const char *)merger->symbols.items, merger->symbols.count * sizeof(Elf64_Sym)};
    Section *symbols = add_table(merger, ".symtab", header, symbol_bytes);
    for (uint32_t i = 1; i < count; i++) {
        const Section *section = merger->sections.items[i];
        if (!section->relocations.size) continue;
        header = (Elf64_Shdr){
            .sh_type = SHT_RELA, .sh_link = symbols->index, .sh_info = i, .sh_entsize = sizeof(Elf64_Rela)};
        add_table(merger, text_format(merger->arena, ".rela%s", section->name), header,
                  buffer_text(&section->relocations));
    }
    Section *names = add_section(merger, ".strtab", (Elf64_Shdr){.sh_type = SHT_STRTAB});
    names->contents = merger->names;
    names->header.sh_size = merger->names.size;
    symbols->header.sh_link = names->index;
}

static Text write_file(Merger *merger) {
    Elf64_Ehdr header = *merger->inputs.items[0].elf.header;
    uint64_t size = sizeof header;
    for (uint32_t i = 1; i < merger->sections.count; i++) {
        Section *section = merger->sections.items[i];
        section->header.sh_offset = qz_round_up(size, section->header.sh_addralign);
        size = section->header.sh_offset + section->contents.size;
    }
    header.e_shoff = qz_round_up(size, sizeof(uint64_t));
    header.e_shnum = (Elf64_Half)merger->sections.count;
    header.e_shstrndx = (Elf64_Half)VEC_LAST(merger->sections)->index;

    Buffer file = {.arena = merger->arena};
    buffer_add(&file, KEY_OF(header));
    VEC_EACH (i, merger->sections) {
        pad(&file, merger->sections.items[i]->header.sh_offset);
        buffer_add(&file, buffer_text(&merger->sections.items[i]->contents));
    }
    pad(&file, header.e_shoff);
    VEC_EACH (i, merger->sections) buffer_add(&file, KEY_OF(merger->sections.items[i]->header));
    return buffer_text(&file);
}

Text merge_objects(Arena *arena, const Text *objects, uint32_t count) {
    assert(count > 0);
    Merger merger = {.arena = arena, .names = {.arena = arena}};
    add_section(&merger, "", (Elf64_Shdr){.sh_type = SHT_NULL});
    for (uint32_t i = 0; i < count; i++) add_input(&merger, objects[i]);
    uint32_t first_global = merge_symbols(&merger);
    VEC_EACH (i, merger.inputs) add_relocations(&merger, &merger.inputs.items[i]);
    add_tables(&merger, first_global);
    return write_file(&merger);
}
