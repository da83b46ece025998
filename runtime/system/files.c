// The built-ins `read_file` and `write_file`, which do not say why they fail. The module `files` is in library/.
#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/system/input.h"
#include "runtime/text/text.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

// NULL if the program may not, or cannot, name such a file.
static const char *file_name(QzView path) {
    return qz_thread.run->settings.no_files ? NULL : qz_name_for_c(path);
}

// The file may be standard output by another name, or a terminal or pipe that waits for what has been printed.
static int open_file(const char *name, int flags) {
    if (!name) return -1;
    qz_flush_if_pending();
    return open(name, flags | O_CLOEXEC | O_NOCTTY, DEFFILEMODE);
}

static bool read_all(int descriptor, QzWriter *text) {
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode))
        qz_writer_make_room(text, (size_t)status.st_size + 1);
    for (;;) {
        ssize_t size = qz_input_read_some(descriptor, text);
        if (size == 0) return true;
        if (size < 0 && (errno != EINTR || qz_thread.run->state->interrupt)) return false;
    }
}

QzView qz_read_file(QzView path) {
    const char *name = file_name(path);
    if (name && qz_is_standard_input(name)) return qz_read_standard_input();
    int descriptor = open_file(name, O_RDONLY);
    if (descriptor < 0) return QZ_NIL_STRING;
    QzStringBuilder builder;
    QzWriter *text = qz_builder_start(&builder);
    qz_thread.run->open_file = descriptor;
    bool complete = read_all(descriptor, text);
    qz_run_close_file(qz_thread.run);
    if (!complete) return QZ_NIL_STRING;
    qz_input_drop_mark(text);
    return qz_builder_finish(&builder);
}

bool qz_write_file(QzView path, QzView text) {
    int descriptor = open_file(file_name(path), O_WRONLY | O_CREAT | O_TRUNC);
    if (descriptor < 0) return false;
    bool written = qz_write_fully(descriptor, qz_string_bytes(text), text.count) == 0;
    return close(descriptor) == 0 && written;
}
