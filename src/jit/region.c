#include "jit/region.h"

#include "runtime/sizes.h"

#include <link.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    SECTION_SLACK = 64, // For the padding that the linker adds.
    CODE_MARGIN = 16,   // Under UBSan, C code reads the bytes before each function that it calls through a pointer.
};

// It counts the tables of relocations too, whose entries are larger than the stubs and addresses that they call for.
static size_t size_of_sections(Text object_file) {
    ElfW(Ehdr) file;
    if (object_file.size < sizeof file) return 0;
    memcpy(&file, object_file.bytes, sizeof file);

    size_t total = 0;
    ElfW(Shdr) section;
    for (size_t offset = file.e_shoff; offset <= object_file.size - sizeof section; offset += sizeof section) {
        memcpy(&section, object_file.bytes + offset, sizeof section); // LLVM puts this table last.
        total += section.sh_size + 2 * section.sh_addralign + SECTION_SLACK;
    }
    return total;
}

bool region_map(Region *region, Text object_file) {
    // Each zone could hold the whole, since pages that stay untouched cost nothing.
    size_t zone_size = qz_round_up(size_of_sections(object_file) + CODE_MARGIN, (size_t)getpagesize());
    char *start =
        mmap(NULL, ZONE_COUNT * zone_size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED) return false;
    *region = (Region){.start = start, .zone_size = zone_size, .used = {[ZONE_CODE] = CODE_MARGIN}};
    return true;
}

void region_unmap(Region *region) {
    if (region->start) munmap(region->start, ZONE_COUNT * region->zone_size);
    *region = (Region){0};
}

bool region_holds(const Region *region, const void *address) {
    return (uintptr_t)address - (uintptr_t)region->start < ZONE_COUNT * region->zone_size;
}

static char *zone_start(const Region *region, Zone zone) {
    return region->start + (size_t)zone * region->zone_size;
}

void *region_take(Region *region, Zone zone, size_t size, size_t alignment) {
    size_t offset = qz_round_up(region->used[zone], alignment);
    if (offset + size > region->zone_size) return NULL;
    region->used[zone] = offset + size;

    // The linker is about to write all of it, and one call costs less than a fault a page.
    size_t into_page = offset % (size_t)getpagesize();
    char *section = zone_start(region, zone) + offset;
    if (size > (size_t)getpagesize()) madvise(section - into_page, size + into_page, MADV_POPULATE_WRITE);
    return section;
}

void *region_take_code(Region *region, const char *name, size_t size, size_t alignment) {
    char *start = region_take(region, ZONE_CODE, size, alignment);
    if (region->code_count == COUNT_OF(region->code)) return start;
    CodeSection *section = &region->code[region->code_count++];
    (void)snprintf(section->name, sizeof section->name, "%s", name);
    section->start = start;
    return start;
}

const char *region_code_named(const Region *region, const char *name) {
    for (size_t i = 0; i < region->code_count; i++)
        if (strcmp(region->code[i].name, name) == 0) return region->code[i].start;
    return NULL;
}

bool region_seal(Region *region) {
    char *code = zone_start(region, ZONE_CODE);
    __builtin___clear_cache(code, code + region->used[ZONE_CODE]);
    return mprotect(code, region->zone_size, PROT_READ | PROT_EXEC) == 0 &&
           mprotect(zone_start(region, ZONE_CONSTANTS), region->zone_size, PROT_READ) == 0;
}
