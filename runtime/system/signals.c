// The signals of a program that has the process to itself. Neither libqzllvm nor a built library comes here.
//
// A signal that ends the process first has the output written. Mostly its handler does that. But in the middle of a
// write the buffers do not say what has gone out, and there the handler leaves the rest to the end of that write. A
// timer sees to it that the process dies even if nobody reads.
#include "runtime/context.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <unistd.h>

enum { TICK_MICROSECONDS = 20000, MOST_TICKS = 50, MOST_BROKEN_PIPES = 1000 };

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};
enum { ENDING_COUNT = sizeof ending_signals / sizeof *ending_signals };

// A handler takes no data.
static QzOutput *volatile watched;
static pthread_t running_thread;
static volatile sig_atomic_t ending_signal, ticks;
static volatile size_t owed_size; // Of the run's buffer when the signal came. What is printed later does not count.

static void handle(int number, void (*handler)(int number)) {
    sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART}, NULL);
}

static void unblock(int number) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, number);
    pthread_sigmask(SIG_UNBLOCK, &signals, NULL);
}

// A library may have started threads, and the system gives a signal to any of them.
static bool is_passed_on(int number) {
    if (pthread_equal(pthread_self(), running_thread)) return false;
    pthread_kill(running_thread, number);
    return true;
}

// Ending ------------------------------------------------------------------------------------------------------------

// A handler may not call fflush, but it can look into glibc's stream.
static size_t c_output(const char **bytes) {
    *bytes = stdout->_IO_write_base;
    return stdout->_IO_write_ptr > *bytes ? (size_t)(stdout->_IO_write_ptr - *bytes) : 0;
}

static void die(void) {
    handle(ending_signal, SIG_DFL);
    unblock(ending_signal);
    (void)raise(ending_signal);
}

static void write_and_die(void) {
    watched->is_writing = true;
    const char *bytes = NULL;
    size_t size = c_output(&bytes);
    if (qz_write_fully(STDOUT_FILENO, bytes, size) == 0)
        qz_write_fully(STDOUT_FILENO, watched->writer.start, owed_size);
    die();
}

// Whether the signal came in a call of the system on standard output, when C's buffer still holds what has gone out.
// The thread goes on from after the call, or from the call itself if it is restarted.
static bool is_in_write(const ucontext_t *context) {
#ifdef __x86_64__
    enum { SYSCALL_SIZE = 2 }; // It leaves the address after itself in RCX.
    const greg_t *registers = context->uc_mcontext.gregs;
    greg_t next = registers[REG_RIP];
    return registers[REG_RDI] == STDOUT_FILENO &&
           (registers[REG_RCX] == next || registers[REG_RCX] == next + SYSCALL_SIZE);
#else
    // Once the call has returned, X0 holds its result, so any write counts.
    const uint32_t SVC = 0xd4000001;
    const mcontext_t *machine = &context->uc_mcontext;
    const uint32_t *next = (const uint32_t *)machine->pc;
    if (machine->regs[8] != SYS_write) return false;
    return *next == SVC ? machine->regs[0] == STDOUT_FILENO : next[-1] == SVC;
#endif
}

static void on_tick(int number, siginfo_t *information, void *context) {
    (void)information;
    if (is_passed_on(number)) return;
    if (++ticks >= MOST_TICKS) die();
    if (!watched->is_writing && !is_in_write(context)) write_and_die();
}

static void start_ticking(void) {
    struct timeval tick = {.tv_usec = TICK_MICROSECONDS};
    sigaction(SIGALRM, &(struct sigaction){.sa_sigaction = on_tick, .sa_flags = SA_RESTART | SA_NODEFER | SA_SIGINFO},
              NULL);
    unblock(SIGALRM);
    setitimer(ITIMER_REAL, &(struct itimerval){tick, tick}, NULL);
}

// A second signal changes nothing: `timeout` sends one to its child, and the same to the whole group.
static void on_ending_signal(int number) {
    if (is_passed_on(number) || ending_signal) return;
    int error = errno;
    ending_signal = number;
    QzOutput *output = watched;
    owed_size = output->is_writing ? 0 : qz_writer_size(&output->writer);
    start_ticking();
    // C code that is writing its buffer is done by its next call or by the first tick. It runs only when ours is empty.
    const char *bytes = NULL;
    if (!output->is_writing && (owed_size || !c_output(&bytes))) write_and_die();
    output->stop = write_and_die;
    errno = error;
}

// Closed pipes ------------------------------------------------------------------------------------------------------

// The count grows only in a C function that writes on and on, and never comes back for the run to end it.
static void on_broken_pipe(int number) {
    (void)number;
    QzOutput *output = watched;
    if (!output || ++output->broken_pipes < MOST_BROKEN_PIPES) return;
    int error = errno;
    output->broken_pipes = 0;
    int status = qz_output_closed_status();
    if (status >= 0) _exit(status);
    errno = error;
}

static void do_nothing(int number) {
    (void)number;
}

// Unlike SIG_IGN, a handler is not handed down to the commands that a program starts.
void qz_ignore_output_signals(void) {
    handle(SIGPIPE, on_broken_pipe);
    handle(SIGXFSZ, do_nothing);
}

// Watching ----------------------------------------------------------------------------------------------------------

// A signal that is ignored, as under `nohup`, or that has another handler, stays so.
static void replace_handlers(void (*from)(int number), void (*to)(int number)) {
    for (size_t i = 0; i < ENDING_COUNT; i++) {
        struct sigaction action;
        if (sigaction(ending_signals[i], NULL, &action) == 0 && action.sa_handler == from)
            handle(ending_signals[i], to);
    }
}

// On a terminal nothing is held back, and curses tidies the screen on these signals only if nobody else handles them.
void qz_signals_watch(QzRun *run) {
    running_thread = pthread_self();
    watched = &run->output;
    if (run->output.pace != QZ_AT_ONCE) replace_handlers(SIG_DFL, on_ending_signal);
}

void qz_signals_unwatch(void) {
    replace_handlers(on_ending_signal, SIG_DFL);
    if (ending_signal) write_and_die();
    watched = NULL;
}
