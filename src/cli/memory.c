// LLVM touches thousands of fresh pages as it starts and compiles, one fault at a time. So this asks for them in bulk,
// just before. It is all advice, and may all fail.
#include "cli/memory.h"

#include "codegen/codegen.h"
#include "driver/stack.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HUGE_PAGE_SIZE = 2 << 20,
    FIRST_HEAP_SIZE = 8 << 20, // Enough to compile a small program.
    OWN_MAPPING_SIZE = 4 << 20,
    PROBE_SIZE = 128 << 10,          // Too large to come from a gap, so such a block lies at the heap's end.
    LLVM_VARIABLES_SIZE = 480 << 10, // They come before those of the runtime, which are large and little used.
};

// From the linker: the start of the variables that start as zero.
extern char edata;

// malloc has already written to the page where this thread's heap ends, so a block that is never used takes up the
// room from there to the first huge page.
static void map_heap(void) {
    static void *volatile kept[2];
    char *end = kept[0] = malloc(PROBE_SIZE);
    if (!end) return;
    end += PROBE_SIZE;
    size_t gap = HUGE_PAGE_SIZE - (uintptr_t)end % HUGE_PAGE_SIZE;
    madvise(end + gap, FIRST_HEAP_SIZE - HUGE_PAGE_SIZE, MADV_HUGEPAGE);
    kept[1] = malloc(gap);
}

static void prepare_for_llvm(void) {
    map_heap();
    madvise(&edata - (uintptr_t)&edata % (size_t)getpagesize(), LLVM_VARIABLES_SIZE, MADV_POPULATE_WRITE);
}

void memory_prepare(void) {
    mallopt(M_TOP_PAD, FIRST_HEAP_SIZE);
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING_SIZE);
    if (!stack_is_plentiful()) mallopt(M_ARENA_MAX, 1); // A heap for each thread takes much address space.
    codegen_before_llvm_starts(prepare_for_llvm);
}

void memory_release(void) {
    if (mallinfo2().arena > 3 * (size_t)FIRST_HEAP_SIZE) malloc_trim(0);
}
