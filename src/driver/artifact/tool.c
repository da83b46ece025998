#include "driver/artifact/tool.h"

#include "driver/files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wordexp.h>

void tool_add(Tool *tool, const char *word) {
    VEC_PUSH(&tool->compilation->arena, &tool->words, word);
}

static void add_command(Tool *tool, const char *command) {
    wordexp_t words;
    bool is_one_path = access(command, X_OK) == 0; // It may have spaces in it.
    if (is_one_path || wordexp(command, &words, WRDE_NOCMD) != 0) {
        tool_add(tool, command);
        return;
    }
    for (size_t i = 0; i < words.we_wordc; i++)
        tool_add(tool, text_to_string(&tool->compilation->arena, text_of(words.we_wordv[i])));
    wordfree(&words);
}

Tool tool_new(Compilation *compilation, const char *variable, const char *fallback) {
    Tool tool = {.compilation = compilation, .variable = variable};
    const char *command = getenv(variable);
    if (command) add_command(&tool, command);
    if (!tool.words.count) tool_add(&tool, fallback);
    return tool;
}

// The tool gets none of the signals that we block or ignore, nor our standard input. Gives 0 or an errno.
static int spawn(const Tool *tool, int output, pid_t *child) {
    sigset_t none;
    sigset_t ignored;
    sigemptyset(&none);
    sigemptyset(&ignored);
    sigaddset(&ignored, SIGPIPE);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &ignored);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);

    int error =
        posix_spawnp(child, tool->words.items[0], &actions, &attributes, (char *const *)tool->words.items, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static bool fail_to_start(const Tool *tool, int error) {
    const char *reason = system_error_text(&tool->compilation->diagnostics, error);
    return compilation_fail_with_help(tool->compilation, MESSAGE(MSG_CANNOT_START_TOOL, tool->words.items[0], reason),
                                      MESSAGE(MSG_INSTALL_THE_TOOL, tool->variable));
}

static bool wait_for(const Tool *tool, pid_t child, int output) {
    Compilation *compilation = tool->compilation;
    Text printed = {0};
    (void)file_read_rest(&compilation->arena, output, &printed);
    if (printed.size) compilation->tool_output = printed.bytes;

    int status = -1;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
    return status == 0 || compilation_fail(compilation, MESSAGE(MSG_TOOL_FAILED, tool->words.items[0]));
}

bool tool_run(Tool *tool) {
    tool_add(tool, NULL);
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) return fail_to_start(tool, errno);
    // If our parent left this signal ignored, the tool's status would be thrown away.
    (void)signal(SIGCHLD, SIG_DFL);
    pid_t child = 0;
    int error = spawn(tool, ends[1], &child);
    close(ends[1]);
    bool ok = error ? fail_to_start(tool, error) : wait_for(tool, child, ends[0]);
    close(ends[0]);
    return ok;
}
