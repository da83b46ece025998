// Tunes the process's memory for a quick start, most of which would otherwise go in page faults.
#pragma once

// Maps all of the compiler's code at once, which is quicker than by faults if LLVM is about to do real work.
void memory_prepare_to_compile(void);

// Gives the system back what a large compilation has freed.
void memory_release(void);
