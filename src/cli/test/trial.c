#include "cli/test/trial.h"

#include "driver/run/tests.h"
#include "runtime/calls.h"
#include "runtime/dynamic/value.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

// In the test's process ---------------------------------------------------------------------------------------------

static void choose(QzRun *run, QzSlot *slots, void *test) {
    (void)run;
    slots[0].integer = *(const uint32_t *)test;
}

static void take_error(QzRun *run, QzSlot *slots, void *data) {
    (void)run;
    Verdict *verdict = data;
    verdict->ending = TRIAL_RETURNED_ERROR;
    qz_message_escape(verdict->text, sizeof verdict->text, qz_string_bytes(slots[0].string), slots[0].string.count,
                      false);
}

static void take_runtime_error(const QzRunError *error, Verdict *verdict) {
    *verdict = (Verdict){.ending = TRIAL_RUNTIME_ERROR, .code = error->code, .place = error->place};
    (void)snprintf(verdict->text, sizeof verdict->text, "%s", error->text);
    (void)snprintf(verdict->help, sizeof verdict->help, "%s", error->help ? error->help : "");
    for (size_t i = 0; i < error->call_count; i++) verdict->calls[verdict->call_count++] = error->calls[i].place;
}

// Gives the status for the process.
static int run_test(const TrialSetting *setting, uint32_t test, Verdict *verdict) {
    const QzHostCall hosts[TESTS_HOST_COUNT] = {
        [TESTS_HOST_CHOOSE] = {.call = choose, .data = &test},
        [TESTS_HOST_FAIL] = {.call = take_error, .data = verdict},
    };
    QzSettings settings = setting->settings;
    settings.hosts = hosts;
    settings.host_count = TESTS_HOST_COUNT;
    QzRun *run = qz_run_new(&settings);
    if (!run || !qz_run_add_module(run, setting->module)) {
        *verdict = (Verdict){.ending = TRIAL_NOT_STARTED, .number = ENOMEM};
        return 0;
    }
    qz_signals_watch(run);
    QzEnding ending = qz_run_module(run, setting->module, true);
    qz_signals_unwatch();
    if (ending == QZ_FAILED) take_runtime_error(qz_run_error(run), verdict);
    if (ending == QZ_RETURNED && verdict->ending != TRIAL_RETURNED_ERROR) verdict->ending = TRIAL_PASSED;
    int status = qz_run_status(run);
    qz_run_free(run);
    (void)fflush(NULL);
    return status;
}

// A test must not wait for the keyboard, nor outlive us.
static void isolate(int output) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int writer = fcntl(output, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(STDIN_FILENO);
    open("/dev/null", O_RDONLY);
    dup2(writer, STDOUT_FILENO);
    dup2(writer, STDERR_FILENO);
    close(writer);
}

// In ours -----------------------------------------------------------------------------------------------------------

// False once there is no more for now.
static bool take_output(int reader, char *room, Trial *trial) {
    size_t *size = &trial->output.size;
    if (*size == TRIAL_OUTPUT_ROOM) {
        memcpy(room, room + TRIAL_OUTPUT_KEPT, TRIAL_OUTPUT_KEPT);
        *size = TRIAL_OUTPUT_KEPT;
        trial->is_output_cut = true;
    }
    ssize_t got = read(reader, room + *size, TRIAL_OUTPUT_ROOM - *size);
    if (got > 0) *size += (size_t)got;
    return got > 0;
}

// The end of the pipe does not tell the end of the test, which may close it early, or hand it to a program that lasts.
static void wait_a_little(int reader) {
    enum { LONGEST_WAIT_MILLISECONDS = 20, NAP_NANOSECONDS = 100000 };
    struct pollfd request = {.fd = reader, .events = POLLIN};
    if (poll(&request, 1, LONGEST_WAIT_MILLISECONDS) > 0 && !(request.revents & POLLIN))
        nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
}

// A test that takes too long is first asked to end, so that it writes what it has printed.
static void watch(const TrialSetting *setting, pid_t child, int reader, Verdict *verdict, Trial *trial) {
    enum { GRACE_SECONDS = 2, LAST_READS = 4 };
    double start = qz_clock();
    bool is_late = false;
    int status = 0;
    while (waitpid(child, &status, WNOHANG) == 0) {
        if (!take_output(reader, setting->room, trial)) wait_a_little(reader);
        double overdue = setting->time_limit > 0 ? qz_clock() - start - setting->time_limit : 0;
        if (overdue > (is_late ? GRACE_SECONDS : 0)) kill(child, is_late ? SIGKILL : SIGTERM);
        is_late = overdue > 0;
    }
    for (int i = 0; i < LAST_READS && take_output(reader, setting->room, trial); i++) continue;
    trial->seconds = qz_clock() - start;
    if (is_late) {
        *verdict = (Verdict){.ending = TRIAL_TIMED_OUT};
    } else if (WIFSIGNALED(status)) {
        *verdict = (Verdict){.ending = TRIAL_KILLED, .number = WTERMSIG(status)};
    } else if (verdict->ending == TRIAL_EXITED) {
        verdict->number = WEXITSTATUS(status);
    }
}

// Gives 0 or an `errno`.
static int run_apart(const TrialSetting *setting, uint32_t test, Verdict *verdict, Trial *trial) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) return errno;
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    (void)signal(SIGCHLD, SIG_DFL); // If it were ignored, there would be no status to wait for.
    pid_t child = fork();
    if (child == 0) {
        isolate(ends[1]);
        _exit(run_test(setting, test, verdict));
    }
    int error = child < 0 ? errno : 0;
    close(ends[1]);
    if (!error) watch(setting, child, ends[0], verdict, trial);
    close(ends[0]);
    return error;
}

void trial_run(const TrialSetting *setting, uint32_t test, Trial *trial) {
    *trial = (Trial){.output.bytes = setting->room};
    Verdict *shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int error = shared == MAP_FAILED ? errno : run_apart(setting, test, shared, trial);
    if (error)
        trial->verdict = (Verdict){.ending = TRIAL_NOT_STARTED, .number = error};
    else
        trial->verdict = *shared;
    if (shared != MAP_FAILED) munmap(shared, sizeof *shared);
}
