// Tunes the process's memory for a quick start, most of which would otherwise go in page faults.
#pragma once

// To be called first. The costly part waits until LLVM is about to start, if it ever does.
void memory_prepare(void);

// Gives the system back what a large compilation has freed.
void memory_release(void);
