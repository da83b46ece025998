// Before `main`, LLVM's static constructors register some two thousand options, and touch hundreds of fresh pages one
// fault at a time. So this runs before them and asks for those pages in bulk. It is all advice, and may all fail.
#include "cli/memory.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HUGE_PAGE_SIZE = 2 << 20,
    FIRST_HEAP_SIZE = 8 << 20, // Enough to compile a small program.
    OWN_MAPPING_SIZE = 4 << 20,
};

// From the linker: the executable's first byte, the end of its code, and the bounds of the variables that start as
// zero.
extern char executable_start __asm__("__executable_start");
extern char etext, edata, end;

static void map_range(char *from, const char *to, int advice) {
    from -= (uintptr_t)from % (size_t)getpagesize();
    madvise(from, (size_t)(to - from), advice);
}

// malloc writes to the heap's first page before we can give advice, so the huge pages start at the second.
static void map_heap(void) {
    size_t page_size = (size_t)getpagesize();
    char *bottom = sbrk(0);
    char *huge = bottom + page_size + (HUGE_PAGE_SIZE - ((uintptr_t)bottom + page_size) % HUGE_PAGE_SIZE);
    if (brk(huge - page_size) != 0) return;
    mallopt(M_TOP_PAD, FIRST_HEAP_SIZE);
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING_SIZE);
    void *volatile first = malloc(1);
    free(first);
    madvise(huge, FIRST_HEAP_SIZE, MADV_HUGEPAGE);
}

static void prepare_memory(void) {
    // The compiler's thread never runs beside the main one, so a heap of its own would only cost time.
    mallopt(M_ARENA_MAX, 1);
    map_range(&edata, &end, MADV_POPULATE_WRITE);
    map_heap();
}

__attribute__((used, section(".preinit_array"))) static void (*const run_before_constructors)(void) = prepare_memory;

void memory_prepare_to_compile(void) {
    map_range(&executable_start, &etext, MADV_POPULATE_READ);
}

void memory_release(void) {
    if (mallinfo2().arena > 2 * (size_t)FIRST_HEAP_SIZE) malloc_trim(0);
}
