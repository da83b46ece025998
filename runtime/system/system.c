// What a program can learn of the world: its arguments, the environment, standard input, files and the time.
#include "runtime/calls.h"
#include "runtime/containers/list.h"
#include "runtime/context.h"
#include "runtime/text/text.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

QzList *qz_args(void) {
    const QzSettings *settings = &qz_thread.run->settings;
    QzList *list = qz_list_new(settings->argument_count, &qz_string_list_type);
    for (size_t i = 0; i < list->count; i++) {
        QzView *item = (QzView *)list->items + i;
        *item = qz_string_from_c(settings->arguments[i]);
        qz_remember(item);
    }
    return list;
}

// NULL if it holds a NUL, where C would take it for some other name.
static const char *name_for_c(QzView name) {
    return memchr(qz_string_bytes(name), '\0', name.count) ? NULL : qz_string_to_c(name);
}

QzView qz_env(QzView name) {
    const char *text = qz_thread.run->settings.no_environment ? NULL : name_for_c(name);
    return text && !strchr(text, '=') ? qz_string_from_c(getenv(text)) : QZ_NIL_STRING;
}

double qz_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

// Reading -----------------------------------------------------------------------------------------------------------

enum { MARK_SIZE = 3 };

static bool starts_with_mark(const QzWriter *text) {
    return qz_writer_size(text) >= MARK_SIZE && memcmp(text->start, "\xef\xbb\xbf", MARK_SIZE) == 0;
}

// Moving the rest down, where a view could skip the mark, lets ASCII text count as ASCII.
void qz_drop_mark(QzWriter *text) {
    if (!starts_with_mark(text)) return;
    text->next -= MARK_SIZE;
    memmove(text->start, text->start + MARK_SIZE, qz_writer_size(text));
}

// Lines come through `stdin`, which C code and the prompt may be reading too. Copies what it has at hand, up to any
// line end, in one go.
static void take_buffered(QzWriter *line) {
#ifdef __GLIBC__
    char *bytes = stdin->_IO_read_ptr;
    if (bytes >= stdin->_IO_read_end) return;
    size_t size = (size_t)(stdin->_IO_read_end - bytes);
    const char *line_end = memchr(bytes, '\n', size);
    if (line_end) size = (size_t)(line_end - bytes);
    qz_write(line, bytes, size);
    stdin->_IO_read_ptr += size;
#else
    (void)line;
#endif
}

static bool reading_may_wait(void) {
#ifdef __GLIBC__
    return stdin->_IO_read_ptr >= stdin->_IO_read_end;
#else
    return true;
#endif
}

static void recover_from_read_error(int error) {
    clearerr(stdin);
    qz_run_heed_interrupt();
    if (error == EAGAIN)
        poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, -1);
    else if (error != EINTR)
        qz_error_raise(NULL, QZ_MESSAGE(RUN_READ_FAILED, qz_error_reason(error)));
}

// Whoever is to answer, a person or another program, must first see the question.
static int next_byte(void) {
    for (;;) {
        if (reading_may_wait() && qz_output_pending(&qz_thread.run->output)) qz_output_flush();
        int byte = getc(stdin);
        if (byte != EOF || feof(stdin)) return byte;
        recover_from_read_error(errno);
    }
}

// Gives whether a line end stopped it.
static bool read_to_line_end(QzWriter *line) {
    for (;;) {
        take_buffered(line);
        int byte = next_byte();
        if (byte == EOF || byte == '\n') return byte == '\n';
        qz_write(line, &(char){(char)byte}, 1);
    }
}

QzView qz_read_line(void) {
    QzRun *run = qz_thread.run;
    if (run->settings.no_files) return QZ_NIL_STRING;
    QzStringBuilder builder;
    QzWriter *line = qz_builder_start(&builder);
    bool ended = read_to_line_end(line);
    if (!run->input_started) qz_drop_mark(line);
    run->input_started = true;
    if (qz_writer_size(line) == 0) return ended ? qz_string_empty() : QZ_NIL_STRING;
    if (ended && line->next[-1] == '\r') line->next--;
    return qz_builder_finish(&builder);
}

// Files -------------------------------------------------------------------------------------------------------------

// NULL if the program may not, or cannot, name such a file.
static const char *file_name(QzView path) {
    return qz_thread.run->settings.no_files ? NULL : name_for_c(path);
}

// The file may be standard output by another name, or a terminal or pipe that waits for what has been printed.
static int open_file(const char *name, int flags) {
    QzRun *run = qz_thread.run;
    if (!name) return -1;
    if (qz_output_pending(&run->output)) qz_output_flush();
    return open(name, flags | O_CLOEXEC | O_NOCTTY, 0666);
}

static bool read_all(int descriptor, QzWriter *text) {
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) && (size_t)status.st_size >= qz_writer_room(text))
        text->make_room(text, (size_t)status.st_size + 1);
    for (;;) {
        if (text->next == text->end) text->make_room(text, 1);
        ssize_t size = read(descriptor, text->next, qz_writer_room(text));
        if (size > 0)
            text->next += size;
        else if (size == 0 || errno != EINTR || qz_thread.run->state->interrupt)
            return size == 0;
    }
}

// A regular file that is also standard input is still read whole under its own name.
bool qz_is_standard_input(const char *name) {
    static const char *const names[] = {"/dev/stdin", "/dev/fd/0", "/proc/self/fd/0"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (strcmp(name, names[i]) == 0) return true;
    struct stat file;
    struct stat input;
    return stat(name, &file) == 0 && !S_ISREG(file.st_mode) && fstat(STDIN_FILENO, &input) == 0 &&
           file.st_dev == input.st_dev && file.st_ino == input.st_ino;
}

// Through `stdin`, which has read ahead of the last line. A terminal has more to give after each Ctrl-D.
static bool read_rest_of_input(QzWriter *text) {
    for (clearerr(stdin); !feof(stdin);) {
        if (text->next == text->end) text->make_room(text, 1);
        text->next += fread(text->next, 1, qz_writer_room(text), stdin);
        if (!ferror(stdin)) continue;
        if (errno != EAGAIN && errno != EINTR) return false;
        recover_from_read_error(errno);
    }
    clearerr(stdin);
    return true;
}

static QzView read_standard_input(void) {
    QzRun *run = qz_thread.run;
    if (qz_output_pending(&run->output)) qz_output_flush();
    QzStringBuilder builder;
    QzWriter *text = qz_builder_start(&builder);
    if (!read_rest_of_input(text)) return QZ_NIL_STRING;
    if (!run->input_started) qz_drop_mark(text);
    run->input_started = true;
    return qz_builder_finish(&builder);
}

QzView qz_read_file(QzView path) {
    const char *name = file_name(path);
    if (name && qz_is_standard_input(name)) return read_standard_input();
    int descriptor = open_file(name, O_RDONLY);
    if (descriptor < 0) return QZ_NIL_STRING;
    QzStringBuilder builder;
    QzWriter *text = qz_builder_start(&builder);
    qz_thread.run->open_file = descriptor;
    bool complete = read_all(descriptor, text);
    qz_run_close_file(qz_thread.run);
    if (!complete) return QZ_NIL_STRING;
    qz_drop_mark(text);
    return qz_builder_finish(&builder);
}

bool qz_write_file(QzView path, QzView text) {
    int descriptor = open_file(file_name(path), O_WRONLY | O_CREAT | O_TRUNC);
    if (descriptor < 0) return false;
    bool written = qz_write_fully(descriptor, qz_string_bytes(text), text.count) == 0;
    return close(descriptor) == 0 && written;
}
