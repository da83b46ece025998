// The C API has no hook for running out of memory, so this file names two C++ functions by their symbols.
#include "jit/jit.h"

typedef void BadAllocHandler(void *data, const char *reason, bool wants_crash_report);

// llvm::install_bad_alloc_error_handler, for LLVM's own calls of malloc, and std::set_new_handler, for `new`.
void install_bad_alloc_handler(BadAllocHandler *handler,
                               void *data) __asm__("_ZN4llvm31install_bad_alloc_error_handlerEPFvPvPKcbES0_");
void set_new_handler(void (*handler)(void)) __asm__("_ZSt15set_new_handlerPFvvE");

static void on_bad_alloc(void *handler, const char *reason, bool wants_crash_report) {
    (void)reason, (void)wants_crash_report;
    ((void (*)(void))handler)();
}

void jit_on_llvm_exhaustion(void (*handler)(void)) {
    install_bad_alloc_handler(on_bad_alloc, (void *)handler);
    set_new_handler(handler);
}
