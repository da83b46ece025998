// Streams. Standard input is read through `stdin`, as by `read_line`, and standard output is the run's own, as for
// `print`, so either can be mixed with those.
#include "runtime/library/world.h"
#include "runtime/system/input.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FIRST_HANDLE = STDERR_FILENO + 1, HELD_ROOM = 64 << 10 };

// The table ---------------------------------------------------------------------------------------------------------

// NULL after a failure.
static QzStream *find_stream(int64_t handle) {
    QzWorld *world = qz_world();
    uint64_t index = (uint64_t)handle - FIRST_HANDLE;
    bool is_open = index < world->stream_count && world->streams[index].is_open;
    return qz_world_outcome(is_open ? 0 : EBADF) ? &world->streams[index] : NULL;
}

static size_t free_index(QzWorld *world) {
    size_t index = 0;
    while (index < world->stream_count && world->streams[index].is_open) index++;
    if (index < world->stream_count) return index;
    QzStream *streams = realloc(world->streams, (index + 1) * sizeof *streams);
    if (!streams) qz_fail_out_of_memory();
    world->streams = streams;
    streams[world->stream_count++] = (QzStream){0};
    return index;
}

static int prepare(QzStream *stream, bool is_for_reading) {
    struct stat status;
    if (fstat(stream->descriptor, &status) != 0) return errno;
    if (S_ISDIR(status.st_mode)) return EISDIR;
    if (is_for_reading) {
        stream->reader = fdopen(stream->descriptor, "r");
        return stream->reader ? 0 : errno;
    }
    if (S_ISREG(status.st_mode)) stream->held = malloc(HELD_ROOM); // It can do without.
    return 0;
}

static bool add_stream(const char *name, int flags, int64_t *handle) {
    QzWorld *world = qz_world();
    size_t index = free_index(world);
    QzStream stream = {.is_open = true, .descriptor = qz_file_open(name, flags)};
    if (stream.descriptor < 0) return false;
    int error = prepare(&stream, flags == O_RDONLY);
    if (error)
        close(stream.descriptor);
    else
        world->streams[index] = stream;
    *handle = (int64_t)index + FIRST_HANDLE;
    return qz_world_outcome(error);
}

bool qz_stream_open(QzView path, int64_t *handle) {
    const char *name = qz_world_path(path);
    *handle = STDIN_FILENO;
    return name && (qz_is_standard_input(name) || add_stream(name, O_RDONLY, handle));
}

bool qz_stream_create(QzView path, bool appends, int64_t *handle) {
    const char *name = qz_world_path(path);
    if (!name) return false;
    *handle = qz_standard_output_named(name);
    return *handle >= 0 || add_stream(name, O_WRONLY | O_CREAT | (appends ? O_APPEND : O_TRUNC), handle);
}

// Reading -----------------------------------------------------------------------------------------------------------

// NULL after a failure. `is_first` tells whether nothing has been read from it before.
static FILE *start_reading(int64_t handle, bool *is_first) {
    QzRun *run = qz_thread.run;
    QzStream *stream = handle == STDIN_FILENO ? NULL : find_stream(handle);
    FILE *reader = stream ? stream->reader : NULL;
    if (handle == STDIN_FILENO) reader = stdin;
    if (!qz_world_outcome(run->settings.no_files ? QZ_NOT_ALLOWED : reader ? 0 : EBADF)) return NULL;
    bool *has_started = stream ? &stream->has_started : &run->input_started;
    *is_first = !*has_started;
    *has_started = true;
    return reader;
}

// Waits until something is at hand, and gives how much: 0 at the end, and after a failure. Whoever is to answer must
// first see the question.
static size_t fill(FILE *reader) {
    while (qz_input_is_drained(reader) && !feof(reader)) {
        if (reader == stdin) qz_flush_if_pending();
        qz_wait_for(fileno(reader), POLLIN);
        int byte = getc(reader);
        if (byte != EOF) {
            (void)ungetc(byte, reader);
        } else if (!feof(reader)) {
            int error = errno;
            clearerr(reader);
            if (error != EINTR && error != EAGAIN) return qz_world_outcome(error);
        }
    }
    return qz_input_at_hand(reader);
}

static QzView finish_reading(QzStringBuilder *builder) {
    return qz_world()->failure ? QZ_NIL_STRING : qz_builder_finish(builder);
}

QzView qz_stream_read(int64_t handle, int64_t most) {
    bool is_first = false;
    FILE *reader = start_reading(handle, &is_first);
    if (!reader || !qz_world_outcome(most > 0 ? 0 : EINVAL)) return QZ_NIL_STRING;
    QzStringBuilder builder;
    QzWriter *piece = qz_builder_start(&builder);
    size_t size = fill(reader);
    if (size) qz_input_take(reader, size < (size_t)most ? size : (size_t)most, piece);
    return finish_reading(&builder);
}

QzView qz_stream_read_rest(int64_t handle) {
    bool is_first = false;
    FILE *reader = start_reading(handle, &is_first);
    if (!reader) return QZ_NIL_STRING;
    QzStringBuilder builder;
    QzWriter *rest = qz_builder_start(&builder);
    for (size_t size = fill(reader); size; size = fill(reader)) qz_input_take(reader, size, rest);
    return finish_reading(&builder);
}

// Gives whether a line end stopped it.
static bool take_line(FILE *reader, QzWriter *line) {
    while (fill(reader))
        if (qz_input_take_in_line(reader, line)) return true;
    return false;
}

QzView qz_stream_read_line(int64_t handle) {
    bool is_first = false;
    FILE *reader = start_reading(handle, &is_first);
    if (!reader) return QZ_NIL_STRING;
    QzStringBuilder builder;
    QzWriter *line = qz_builder_start(&builder);
    bool has_end = take_line(reader, line);
    if (is_first) qz_input_drop_mark(line);
    return qz_input_finish_line(line, has_end) ? finish_reading(&builder) : QZ_NIL_STRING;
}

// Writing -----------------------------------------------------------------------------------------------------------

static int drain(QzStream *stream) {
    size_t size = stream->held_size;
    stream->held_size = 0;
    return qz_file_write_all(stream->descriptor, stream->held, size);
}

static int put(QzStream *stream, const char *bytes, size_t size) {
    if (stream->reader) return EBADF;
    int error = size > HELD_ROOM - stream->held_size ? drain(stream) : 0;
    if (error) return error;
    if (!stream->held) qz_flush_if_pending(); // It may be the same terminal.
    if (!stream->held || size >= HELD_ROOM) return qz_file_write_all(stream->descriptor, bytes, size);
    memcpy(stream->held + stream->held_size, bytes, size);
    stream->held_size += size;
    return 0;
}

bool qz_stream_write(int64_t handle, QzView contents) {
    if (handle == STDOUT_FILENO) {
        qz_print_string(contents);
    } else if (handle == STDERR_FILENO) {
        qz_output_to_stderr(qz_string_bytes(contents), contents.count);
    } else {
        QzStream *stream = find_stream(handle);
        return stream && qz_world_outcome(put(stream, qz_string_bytes(contents), contents.count));
    }
    return true;
}

bool qz_stream_flush(int64_t handle) {
    if (handle == STDOUT_FILENO) qz_output_flush();
    if ((uint64_t)handle < FIRST_HANDLE) return true;
    QzStream *stream = find_stream(handle);
    return stream && qz_world_outcome(drain(stream));
}

// The standard three belong to the whole process, and stay open.
bool qz_stream_close(int64_t handle) {
    if ((uint64_t)handle < FIRST_HANDLE) return qz_stream_flush(handle);
    QzStream *stream = find_stream(handle);
    if (!stream) return false;
    int error = drain(stream);
    if ((stream->reader ? fclose(stream->reader) : close(stream->descriptor)) != 0 && !error && errno != EINTR)
        error = errno;
    free(stream->held);
    *stream = (QzStream){0};
    return qz_world_outcome(error);
}
