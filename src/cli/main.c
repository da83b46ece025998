// The start of the process: it reads the arguments, and runs the command that they name in commands.c.
#include "cli/commands.h"

#include "cli/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static int dispatch(Arena *arena, int count, char **words) {
    Arguments arguments;
    Failure failure = arguments_parse(arena, count, words, &arguments);
    console_prepare_for_exhaustion(&arguments);
    if (failure.text) return console_show_failure(&arguments, failure);
    if (arguments.wants_help) return command_help(&arguments);
    if (arguments.wants_version) return command_version(&arguments);
    return arguments.command->run(&arguments);
}

// Exit handlers run last to first, so this skips only LLVM's static destructors, a tenth of a short run's time.
__attribute__((unused)) static void end_at_once(int status, void *data) {
    (void)data;
    (void)fflush(NULL);
    _exit(status);
}

// With no symbol `main` of our own, a debugger's `break main` waits for that of the program under `run -g`.
int run_command_line(int argc, char **argv) __asm__("__wrap_main");

int run_command_line(int argc, char **argv) {
#ifndef __SANITIZE_ADDRESS__ // The search for leaks is such a handler too.
    on_exit(end_at_once, NULL);
#endif
    memory_prepare();
    qz_process_take();

    jmp_buf exhausted;
    if (setjmp(exhausted)) console_exhausted();
    Arena arena = {.on_exhaustion = &exhausted};
    int status = dispatch(&arena, argc - 1, argv + 1);
    arena_free(&arena);
    return status;
}
