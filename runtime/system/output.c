#include "runtime/system/output.h"

#include "runtime/context.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

enum { BUFFER_SIZE = 64 << 10 };

static void make_room(QzWriter *writer, size_t wanted) {
    (void)writer, (void)wanted;
    qz_output_flush();
}

bool qz_output_open(QzOutput *output, const QzSettings *settings) {
    char *buffer = malloc(BUFFER_SIZE);
    if (!buffer) return false;
    output->writer = (QzWriter){buffer, buffer, buffer + BUFFER_SIZE, make_room};
    output->by_line = settings->output || isatty(STDOUT_FILENO);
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

int qz_output_try_flush(void) {
    QzRun *run = qz_thread.run;
    QzOutput *output = &run->output;
    size_t size = qz_writer_size(&output->writer);
    output->writer.next = output->writer.start;
    output->searched = 0;
    output->shared_with_c = false;
    if (run->settings.output) {
        if (size) run->settings.output(output->writer.start, size, run->settings.output_data);
        return 0;
    }
    // What C code has printed came first, because we flush before calling it.
    if (fflush(stdout) != 0) return errno;
    return qz_write_fully(STDOUT_FILENO, output->writer.start, size);
}

void qz_output_flush(void) {
    int error = qz_output_try_flush();
    if (error == EPIPE) qz_run_end(QZ_EXITED, 0);
    if (error == ENOSPC) qz_error_raise(NULL, QZ_MESSAGE(RUN_DISK_FULL));
    if (error) qz_error_raise(NULL, QZ_MESSAGE(RUN_WRITE_FAILED, qz_error_reason(error)));
}

void qz_output_done(void) {
    QzOutput *output = &qz_thread.run->output;
    if (!output->by_line) return;
    size_t size = qz_writer_size(&output->writer);
    if (memchr(output->writer.start + output->searched, '\n', size - output->searched))
        qz_output_flush();
    else
        output->searched = size;
}
