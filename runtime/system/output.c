#include "runtime/system/output.h"

#include "runtime/calls.h"
#include "runtime/context.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

enum { BUFFER_SIZE = 64 << 10, GRACE_SECONDS = 1, STATUS_BROKEN_PIPE = 128 + SIGPIPE };

static void make_room(QzWriter *writer, size_t wanted) {
    (void)writer, (void)wanted;
    qz_output_flush();
}

static QzPace pace_for(const QzSettings *settings) {
    if (settings->output) return settings->output_is_terminal ? QZ_AT_ONCE : QZ_BY_LINE;
    return isatty(STDOUT_FILENO) ? QZ_AT_ONCE : QZ_BY_BLOCK;
}

bool qz_output_open(QzOutput *output, const QzSettings *settings) {
    char *buffer = malloc(BUFFER_SIZE);
    if (!buffer) return false;
    output->writer = (QzWriter){buffer, buffer, buffer + BUFFER_SIZE, make_room};
    output->pace = pace_for(settings);
    return true;
}

void qz_output_close(QzOutput *output) {
    free(output->writer.start);
}

int qz_write_fully(int descriptor, const char *bytes, size_t size) {
    while (size > 0) {
        ssize_t written = write(descriptor, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

// Closed pipes ------------------------------------------------------------------------------------------------------

static bool has_lost_reader(int descriptor) {
    struct pollfd request = {.fd = descriptor};
    return poll(&request, 1, 0) > 0 && (request.revents & (POLLERR | POLLHUP));
}

// Whoever still reads standard output has not had all of it, and must not be told that all went well.
int qz_output_closed_status(void) {
    if (has_lost_reader(STDOUT_FILENO)) return 0;
    return has_lost_reader(STDERR_FILENO) ? STATUS_BROKEN_PIPE : -1;
}

_Noreturn static void cut_off(int status) {
    qz_thread.run->output.is_cut_off = true;
    qz_run_end(QZ_EXITED, status);
}

// A program with only a little more to say gets to its end, and so to its own status. No one pause uses up
// the grace, since a last complaint often follows long work. Errors and C's output count by time alone, with no size.
static void note_loss(size_t size) {
    QzOutput *output = &qz_thread.run->output;
    double now = qz_clock();
    double pause = output->last_loss > 0 ? now - output->last_loss : 0;
    double longest = (double)GRACE_SECONDS / 2;
    output->lost_seconds += pause < longest ? pause : longest;
    output->last_loss = now;
    output->lost_size += size;
    output->broken_pipes = 0;
    if (output->lost_size < BUFFER_SIZE && output->lost_seconds < (double)GRACE_SECONDS) return;
    qz_output_try_flush();
    cut_off(qz_output_closed_status() > 0 ? STATUS_BROKEN_PIPE : 0);
}

// Flushing ----------------------------------------------------------------------------------------------------------

// The host may yield to a coroutine that calls another run.
static void give_to_host(const QzSettings *settings, const char *bytes, size_t size) {
    QzSnapshot *paused = qz_run_pause();
    qz_stack_snapshot(paused);
    settings->output(bytes, size, settings->output_data);
    qz_run_resume(paused);
}

static int pass_on(const QzSettings *settings, const char *bytes, size_t size) {
    if (settings->output) {
        if (size) give_to_host(settings, bytes, size);
        return 0;
    }
    // What C code has printed came first, because we flush before calling it.
    return fflush(stdout) == 0 ? qz_write_fully(STDOUT_FILENO, bytes, size) : errno;
}

int qz_output_try_flush(void) {
    QzRun *run = qz_thread.run;
    QzOutput *output = &run->output;
    if (output->stop) output->stop();
    output->is_writing = true;
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    size_t size = qz_writer_size(&output->writer);
    output->writer.next = output->writer.start;
    output->searched = 0;
    output->shared_with_c = false;
    int error = pass_on(&run->settings, output->writer.start, size);
    output->is_writing = false;
    if (output->stop) output->stop();
    return error;
}

// Gives false for a closed pipe.
static bool flush_or_fail(void) {
    int error = qz_output_try_flush();
    if (error == ENOSPC) qz_error_raise(NULL, QZ_MESSAGE(RUN_DISK_FULL));
    if (error && error != EPIPE) qz_error_raise(NULL, QZ_MESSAGE(RUN_WRITE_FAILED, qz_error_reason(error)));
    return !error;
}

void qz_output_flush(void) {
    size_t size = qz_writer_size(&qz_thread.run->output.writer);
    if (!flush_or_fail()) note_loss(size);
}

void qz_output_finish(int status) {
    if (!flush_or_fail()) cut_off(status);
}

void qz_output_done(void) {
    QzOutput *output = &qz_thread.run->output;
    if (output->pace == QZ_BY_BLOCK) return;
    size_t size = qz_writer_size(&output->writer);
    if (output->pace == QZ_AT_ONCE || memchr(output->writer.start + output->searched, '\n', size - output->searched))
        qz_output_flush();
    else
        output->searched = size;
}

// There is nowhere to tell of any other failure to write here.
void qz_output_to_stderr(const char *bytes, size_t size) {
    qz_output_flush();
    const QzOutput *output = &qz_thread.run->output;
    if (output->take_errors)
        output->take_errors(bytes, size, output->errors_data);
    else if (qz_write_fully(STDERR_FILENO, bytes, size) == EPIPE && !qz_thread.run->settings.output)
        note_loss(0);
}

void qz_output_yield_to_c(void) {
    QzOutput *output = &qz_thread.run->output;
    if (output->writer.next != output->writer.start || output->stop) qz_output_flush();
    bool has_broken_pipe = output->broken_pipes != 0;
    output->broken_pipes = 0;
    // Any other pipe or socket is the program's own business.
    if (has_broken_pipe && qz_output_closed_status() >= 0) note_loss(0);
    output->shared_with_c = true;
}
