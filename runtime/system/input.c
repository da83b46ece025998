#include "runtime/system/input.h"

#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/text/text.h"

#include <errno.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MARK_SIZE = 3 };

static bool starts_with_mark(const QzWriter *text) {
    return qz_writer_size(text) >= MARK_SIZE && memcmp(text->start, "\xef\xbb\xbf", MARK_SIZE) == 0;
}

// Moving the rest down, where a view could skip the mark, lets ASCII text count as ASCII.
void qz_input_drop_mark(QzWriter *text) {
    if (!starts_with_mark(text)) return;
    text->next -= MARK_SIZE;
    memmove(text->start, text->start + MARK_SIZE, qz_writer_size(text));
}

ssize_t qz_input_read_some(int descriptor, QzWriter *to) {
    qz_writer_make_room(to, 1);
    ssize_t size = read(descriptor, to->next, qz_writer_room(to));
    if (size > 0) to->next += size;
    return size;
}

// Standard input ----------------------------------------------------------------------------------------------------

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
        if (qz_input_is_drained(stdin)) qz_flush_if_pending();
        int byte = getc(stdin);
        if (byte != EOF || feof(stdin)) return byte;
        recover_from_read_error(errno);
    }
}

// Gives whether a line end stopped it.
static bool read_to_line_end(QzWriter *line) {
    for (;;) {
        if (qz_input_take_in_line(stdin, line)) return true;
        int byte = next_byte();
        if (byte == EOF || byte == '\n') return byte == '\n';
        qz_write(line, &(char){(char)byte}, 1);
    }
}

static void drop_mark_if_first(QzRun *run, QzWriter *text) {
    if (!run->input_started) qz_input_drop_mark(text);
    run->input_started = true;
}

QzView qz_read_line(void) {
    QzRun *run = qz_thread.run;
    if (run->settings.no_files) return QZ_NIL_STRING;
    QzStringBuilder builder;
    QzWriter *line = qz_builder_start(&builder);
    bool has_end = read_to_line_end(line);
    drop_mark_if_first(run, line);
    return qz_input_finish_line(line, has_end) ? qz_builder_finish(&builder) : QZ_NIL_STRING;
}

// A terminal has more to give after each Ctrl-D.
static bool read_rest_of_input(QzWriter *text) {
    for (clearerr(stdin); !feof(stdin);) {
        qz_writer_make_room(text, 1);
        text->next += fread(text->next, 1, qz_writer_room(text), stdin);
        if (!ferror(stdin)) continue;
        if (errno != EAGAIN && errno != EINTR) return false;
        recover_from_read_error(errno);
    }
    clearerr(stdin);
    return true;
}

QzView qz_read_standard_input(void) {
    qz_flush_if_pending();
    QzStringBuilder builder;
    QzWriter *text = qz_builder_start(&builder);
    if (!read_rest_of_input(text)) return QZ_NIL_STRING;
    drop_mark_if_first(qz_thread.run, text);
    return qz_builder_finish(&builder);
}
