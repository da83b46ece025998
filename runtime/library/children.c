// Runs another program to its end. From its start to its end nothing here leaves the call, so no child or descriptor is
// ever left behind.
//
// Its input is a file in memory and not a pipe. So it takes that at its own pace, and may leave it unread, with neither
// a deadlock nor a SIGPIPE.
#include "runtime/library/world.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { STREAM_COUNT = 3, OUTPUT_COUNT = 2 };

typedef struct {
    const char *folder;
    char **arguments, **environment;
    int theirs[STREAM_COUNT]; // What it gets as its standard streams, or -1 for ours.
    int ours[OUTPUT_COUNT];   // The other ends of its outputs, or -1.
    pid_t id;
    pid_t minder; // 0 unless there is one.
    int report;   // From the minder, or -1.
} Child;

static void close_all(int *descriptors, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (descriptors[i] >= 0) close(descriptors[i]);
        descriptors[i] = -1;
    }
}

static bool is_interrupted(void) {
    return qz_thread.run->state->interrupt;
}

// Preparing ---------------------------------------------------------------------------------------------------------

// An array in the heap, with so many NULLs to spare after the last. NULL after a failure.
static char **strings_for_c(const QzList *strings, size_t spare) {
    char **array = (char **)qz_allocate((strings->count + spare) * sizeof *array);
    for (size_t i = 0; i < strings->count; i++) {
        array[i] = (char *)qz_world_path(((const QzView *)strings->items)[i]);
        if (!array[i]) return NULL;
        qz_remember((const void *)&array[i]);
    }
    return array;
}

static bool is_set_in(char *const *variables, size_t count, const char *variable) {
    size_t size = strcspn(variable, "=") + 1;
    for (size_t i = 0; i < count; i++)
        if (strncmp(variables[i], variable, size) == 0) return true;
    return false;
}

// A child could tell the script all that it has inherited.
static char **environment_with(const QzList *variables) {
    size_t inherited = 0;
    while (environ && environ[inherited] && !qz_thread.run->settings.no_environment) inherited++;
    char **environment = strings_for_c(variables, inherited + 1);
    for (size_t i = 0, count = variables->count; environment && i < inherited; i++)
        if (!is_set_in(environment, variables->count, environ[i])) environment[count++] = environ[i];
    return environment;
}

static bool describe(Child *child, const QzList *words, const QzList *variables) {
    *child = (Child){.theirs = {-1, -1, -1}, .ours = {-1, -1}, .report = -1};
    if (!qz_world_outcome(words->count < 2 ? EINVAL : 0)) return false;
    char **all = strings_for_c(words, 1);
    child->environment = all ? environment_with(variables) : NULL;
    if (!child->environment) return false;
    child->folder = all[0];
    child->arguments = all + 1;
    qz_flush_if_pending();
    return true;
}

static int make_pipe(int *reader, int *writer) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) return errno;
    *reader = qz_above_standard(ends[0]);
    *writer = qz_above_standard(ends[1]);
    return *reader < 0 || *writer < 0 ? EMFILE : 0;
}

static int make_streams(Child *child, QzView input) {
    int file = child->theirs[STDIN_FILENO] = qz_above_standard(memfd_create("input", MFD_CLOEXEC));
    if (file < 0) return errno;
    int error = qz_write_fully(file, qz_string_bytes(input), input.count);
    if (!error && lseek(file, 0, SEEK_SET) != 0) error = errno;
    for (int i = 0; i < OUTPUT_COUNT && !error; i++) error = make_pipe(&child->ours[i], &child->theirs[i + 1]);
    return error;
}

// Starting ----------------------------------------------------------------------------------------------------------

// It starts with no signal blocked, and with SIGPIPE as programs expect it, whatever a host has made of those.
static int spawn_with(Child *child, const posix_spawn_file_actions_t *actions) {
    posix_spawnattr_t attributes;
    sigset_t signals;
    posix_spawnattr_init(&attributes);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigaddset(&signals, SIGPIPE);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    int error =
        posix_spawnp(&child->id, child->arguments[0], actions, &attributes, child->arguments, child->environment);
    posix_spawnattr_destroy(&attributes);
    return error;
}

// The status of a child is lost where SIGCHLD is ignored, and may be taken by a handler.
static bool can_have_status(void) {
    struct sigaction action;
    return sigaction(SIGCHLD, NULL, &action) == 0 && action.sa_handler == SIG_DFL && !(action.sa_flags & SA_NOCLDWAIT);
}

typedef struct {
    int error;
    pid_t id;
} Start;

// That is not ours to change. So a copy of this process stands between, and reports the start and then the status.
_Noreturn static void mind(Child *child, const posix_spawn_file_actions_t *actions, int report) {
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    Start start = {.error = spawn_with(child, actions)};
    start.id = child->id;
    close_range(0, (unsigned)report - 1, 0);
    close_range((unsigned)report + 1, ~0U, 0);
    close_all(child->theirs, STREAM_COUNT); // For a system without that call.
    qz_write_fully(report, (const char *)&start, sizeof start);
    int status = 0;
    if (!start.error && waitpid(child->id, &status, 0) > 0)
        qz_write_fully(report, (const char *)&status, sizeof status);
    _exit(0);
}

static bool read_report(const Child *child, void *report, size_t size) {
    ssize_t got = 0;
    do got = read(child->report, report, size);
    while (got < 0 && errno == EINTR);
    return got == (ssize_t)size;
}

static int spawn_minded(Child *child, const posix_spawn_file_actions_t *actions) {
    int report = -1;
    int error = make_pipe(&child->report, &report);
    pid_t minder = error ? -1 : fork();
    if (minder == 0) {
        sigset_t all;
        sigfillset(&all);
        sigprocmask(SIG_SETMASK, &all, NULL);
        mind(child, actions, report);
    }
    if (!error && minder < 0) error = errno;
    close_all(&report, 1);
    if (error) return error;
    child->minder = minder;
    Start start;
    if (!read_report(child, &start, sizeof start)) return QZ_STATUS_LOST;
    child->id = start.id;
    return start.error;
}

static int spawn(Child *child) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int error = child->folder[0] ? posix_spawn_file_actions_addchdir_np(&actions, child->folder) : 0;
    for (int i = 0; i < STREAM_COUNT && !error; i++)
        if (child->theirs[i] >= 0) error = posix_spawn_file_actions_adddup2(&actions, child->theirs[i], i);
    if (!error) error = can_have_status() ? spawn_with(child, &actions) : spawn_minded(child, &actions);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

// Waiting -----------------------------------------------------------------------------------------------------------

static int gather_some(int *descriptor, QzScratch *output) {
    char block[16 << 10];
    ssize_t size = read(*descriptor, block, sizeof block);
    if (size < 0) return errno == EINTR ? 0 : errno;
    if (size == 0) close_all(descriptor, 1);
    size_t cap = qz_thread.run->settings.max_heap;
    if (output->size + (size_t)size > (cap && cap < QZ_BUFFER_MAX ? cap : QZ_BUFFER_MAX)) return QZ_TOO_MUCH_OUTPUT;
    return qz_scratch_add(output, block, (size_t)size) ? 0 : ENOMEM;
}

// Both at once, since it may fill either pipe while we wait at the other.
static int gather(Child *child) {
    int error = 0;
    while (!error && (child->ours[0] >= 0 || child->ours[1] >= 0)) {
        if (is_interrupted()) return EINTR;
        struct pollfd requests[] = {{child->ours[0], POLLIN, 0}, {child->ours[1], POLLIN, 0}};
        poll(requests, OUTPUT_COUNT, qz_patience_in_milliseconds());
        for (int i = 0; i < OUTPUT_COUNT && !error; i++)
            if (requests[i].revents) error = gather_some(&child->ours[i], &qz_world()->scratch[i]);
    }
    return error;
}

// No wait for a process has a time limit, so this looks ever less often.
static int await_end(const Child *child, int *status) {
    enum { SHORTEST_NAP = 20000, LONGEST_NAP = 10000000 }; // In nanoseconds.
    for (long nap = SHORTEST_NAP; !is_interrupted(); nap += nap < LONGEST_NAP ? nap / 4 : 0) {
        if (child->minder && poll(&(struct pollfd){child->report, POLLIN, 0}, 1, 0) > 0)
            return read_report(child, status, sizeof *status) ? 0 : QZ_STATUS_LOST;
        pid_t ended = child->minder ? 0 : waitpid(child->id, status, WNOHANG);
        if (ended) return ended > 0 ? 0 : QZ_STATUS_LOST;
        nanosleep(&(struct timespec){.tv_nsec = nap}, NULL);
    }
    return EINTR;
}

static void reap(pid_t id) {
    while (waitpid(id, NULL, 0) < 0 && errno == EINTR) continue;
}

static int see_through(Child *child, int64_t *result) {
    int status = 0;
    int error = gather(child);
    if (!error) error = await_end(child, &status);
    if (error && error != QZ_STATUS_LOST) {
        kill(child->id, SIGKILL);
        if (!child->minder) reap(child->id);
    }
    *result = WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
    return error;
}

// `error` is that of the preparations.
static bool run_child(Child *child, int error, int64_t *status) {
    if (!error) error = spawn(child);
    close_all(child->theirs, STREAM_COUNT);
    if (!error) error = see_through(child, status);
    close_all(child->ours, OUTPUT_COUNT);
    close_all(&child->report, 1);
    if (child->minder) reap(child->minder);
    for (int i = 0; i < OUTPUT_COUNT && error; i++) qz_scratch_clear(&qz_world()->scratch[i]);
    qz_run_heed_interrupt();
    return qz_world_outcome(error);
}

bool qz_child_capture(const QzList *words, const QzList *variables, QzView input, int64_t *status) {
    Child child;
    for (int i = 0; i < OUTPUT_COUNT; i++) qz_scratch_clear(&qz_world()->scratch[i]);
    return describe(&child, words, variables) && run_child(&child, make_streams(&child, input), status);
}

bool qz_child_attach(const QzList *words, const QzList *variables, int64_t *status) {
    Child child;
    if (!describe(&child, words, variables)) return false;
    (void)fflush(stdin); // If it is a file, this gives back what has been read ahead.
    return run_child(&child, 0, status);
}

QzView qz_child_output(int64_t descriptor) {
    QzScratch *output = &qz_world()->scratch[descriptor != STDOUT_FILENO];
    QzView text = output->size ? qz_string_new(output->bytes, output->size) : qz_string_empty();
    qz_scratch_clear(output);
    return text;
}
