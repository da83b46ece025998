#include "runtime/library/world.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

// Nobody is left to hear of a failure.
static void close_world(QzWorld *world) {
    for (size_t i = 0; i < world->stream_count; i++) {
        QzStream *stream = &world->streams[i];
        if (!stream->is_open) continue;
        qz_write_fully(stream->descriptor, stream->held, stream->held_size);
        free(stream->held);
        (void)(stream->reader ? fclose(stream->reader) : close(stream->descriptor));
    }
    free(world->streams);
    qz_scratch_clear(&world->scratch[0]);
    qz_scratch_clear(&world->scratch[1]);
    free(world);
}

QzWorld *qz_world(void) {
    QzRun *run = qz_thread.run;
    if (run->world) return run->world;
    run->world = calloc(1, sizeof *run->world);
    if (!run->world) qz_fail_out_of_memory();
    run->close_world = close_world;
    return run->world;
}

// Failures ----------------------------------------------------------------------------------------------------------

bool qz_world_outcome(int failure) {
    qz_world()->failure = failure;
    return failure == 0;
}

bool qz_world_check(int result) {
    return qz_world_outcome(result == 0 ? 0 : errno);
}

int64_t qz_failure_number(void) {
    return qz_world()->failure;
}

QzView qz_failure_reason(void) {
#define OURS(name) QZ_##name, #name
#define SYSTEM(name) name, #name
    static const struct {
        int failure;
        const char *name;
    } reasons[] = {
        {OURS(NOT_ALLOWED)}, {OURS(HOLDS_NUL)}, {OURS(DAMAGED_UTF16)}, {OURS(IS_UTF32)},  {OURS(TOO_MUCH_OUTPUT)},
        {OURS(STATUS_LOST)}, {SYSTEM(EEXIST)},  {SYSTEM(ENOTEMPTY)},   {SYSTEM(EPERM)},   {SYSTEM(EXDEV)},
        {SYSTEM(EMFILE)},    {SYSTEM(EPIPE)},   {SYSTEM(EINVAL)},      {SYSTEM(ENOEXEC)}, {SYSTEM(E2BIG)},
        {SYSTEM(ENOMEM)},    {SYSTEM(EBUSY)},   {SYSTEM(ETXTBSY)},     {SYSTEM(EDQUOT)},
    };
#undef OURS
#undef SYSTEM
    int failure = qz_world()->failure;
    for (size_t i = 0; i < sizeof reasons / sizeof *reasons; i++)
        if (reasons[i].failure == failure)
            return qz_string_from_c(qz_phrase_named(reasons[i].name, strlen(reasons[i].name)));
    return qz_string_from_c(qz_error_reason(failure));
}

const char *qz_world_path(QzView path) {
    int failure = memchr(qz_string_bytes(path), '\0', path.count) ? QZ_HOLDS_NUL : 0;
    return qz_world_outcome(qz_thread.run->settings.no_files ? QZ_NOT_ALLOWED : failure) ? qz_string_to_c(path) : NULL;
}

// Scratch -----------------------------------------------------------------------------------------------------------

bool qz_scratch_add(QzScratch *scratch, const char *bytes, size_t size) {
    if (size >= scratch->room - scratch->size) {
        size_t room = 2 * scratch->size + size + 1;
        char *larger = realloc(scratch->bytes, room);
        if (!larger) return false;
        scratch->bytes = larger;
        scratch->room = room;
    }
    memcpy(scratch->bytes + scratch->size, bytes, size);
    scratch->size += size;
    return true;
}

void qz_scratch_clear(QzScratch *scratch) {
    free(scratch->bytes);
    *scratch = (QzScratch){0};
}

// Descriptors -------------------------------------------------------------------------------------------------------

int qz_above_standard(int descriptor) {
    if (descriptor < 0 || descriptor > STDERR_FILENO) return descriptor;
    int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    int error = errno;
    close(descriptor);
    errno = error;
    return moved;
}

int qz_patience_in_milliseconds(void) {
    return qz_process_is_ours() ? 1000 : 10;
}

void qz_wait_for(int descriptor, short events) {
    struct pollfd request = {.fd = descriptor, .events = events};
    do qz_run_heed_interrupt();
    while (poll(&request, 1, qz_patience_in_milliseconds()) == 0);
    qz_run_heed_interrupt();
}
