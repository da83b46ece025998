// Opening files, and reading, writing and replacing whole ones.
#include "runtime/library/world.h"
#include "runtime/system/input.h"
#include "runtime/text/encoding.h"

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PRIVATE_MODE = S_IRUSR | S_IWUSR };

// Opening -----------------------------------------------------------------------------------------------------------

// A named pipe opens for writing only once it has a reader.
static bool must_wait_to_open(const char *name, int error) {
    struct stat status;
    return error == EINTR || error == EAGAIN ||
           (error == ENXIO && stat(name, &status) == 0 && S_ISFIFO(status.st_mode));
}

// Whoever is at the other end may be waiting for what has been printed.
int qz_file_open(const char *name, int flags) {
    const double pause = 0.005;
    qz_flush_if_pending();
    for (;;) {
        int descriptor = qz_above_standard(open(name, flags | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, DEFFILEMODE));
        int error = descriptor < 0 ? errno : 0;
        if (qz_world_outcome(error) || !must_wait_to_open(name, error)) return descriptor;
        qz_sleep(pause);
    }
}

int qz_standard_output_named(const char *name) {
    if (strcmp(name, "/dev/stdout") == 0) return STDOUT_FILENO;
    return strcmp(name, "/dev/stderr") == 0 ? STDERR_FILENO : -1;
}

// Reading -----------------------------------------------------------------------------------------------------------

QzView qz_file_decode(QzView contents) {
    QzEncoded encoded = qz_encoding_detect(qz_string_bytes(contents), contents.count);
    if (encoded.encoding == QZ_UTF8)
        return encoded.size == contents.count ? contents : qz_string_new(encoded.bytes, encoded.size);
    if (!qz_world_outcome(encoded.encoding == QZ_UTF32 ? QZ_IS_UTF32 : 0)) return QZ_NIL_STRING;
    QzStringBuilder builder;
    QzWriter *text = qz_builder_start(&builder);
    while (encoded.size) {
        int32_t code = qz_encoding_take(&encoded);
        if (code == QZ_DAMAGED) {
            qz_world_outcome(QZ_DAMAGED_UTF16);
            return QZ_NIL_STRING;
        }
        char bytes[QZ_UTF8_LONGEST];
        qz_write(text, bytes, qz_utf8_encode((uint32_t)code, bytes));
    }
    return qz_builder_finish(&builder);
}

// A named pipe that has had no writer yet reads as if it had ended, so the wait comes first.
static int read_to_end(int descriptor, QzWriter *contents) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) return errno;
    bool is_regular = S_ISREG(status.st_mode);
    if (is_regular && status.st_size >= QZ_BUFFER_MAX) return EFBIG;
    if (is_regular) qz_writer_make_room(contents, (size_t)status.st_size + 1);
    for (;;) {
        if (!is_regular) qz_wait_for(descriptor, POLLIN);
        ssize_t size = qz_input_read_some(descriptor, contents);
        if (size == 0) return 0;
        if (size < 0 && errno != EINTR && errno != EAGAIN) return errno;
    }
}

QzView qz_file_read(QzView path) {
    const char *name = qz_world_path(path);
    if (name && qz_is_standard_input(name)) return qz_stream_read_rest(STDIN_FILENO);
    int descriptor = name ? qz_file_open(name, O_RDONLY) : -1;
    if (descriptor < 0) return QZ_NIL_STRING;
    qz_thread.run->open_file = descriptor;
    QzStringBuilder builder;
    int error = read_to_end(descriptor, qz_builder_start(&builder));
    qz_run_close_file(qz_thread.run);
    return qz_world_outcome(error) ? qz_builder_finish(&builder) : QZ_NIL_STRING;
}

// Writing -----------------------------------------------------------------------------------------------------------

// A host's signals are not ours to handle or to block, so this looks before a write that would raise SIGPIPE. If the
// reader leaves in between, the host gets the signal, as from a write of its own.
static bool is_broken_pipe(int descriptor) {
    struct pollfd request = {.fd = descriptor};
    struct stat status;
    return poll(&request, 1, 0) > 0 && (request.revents & POLLERR) && fstat(descriptor, &status) == 0 &&
           S_ISFIFO(status.st_mode);
}

int qz_file_write_all(int descriptor, const char *bytes, size_t size) {
    while (size > 0) {
        if (is_broken_pipe(descriptor)) return EPIPE;
        ssize_t written = write(descriptor, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (errno == EAGAIN) {
            qz_wait_for(descriptor, POLLOUT);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

// Some file systems tell of a full disk only here. After EINTR the descriptor is closed all the same.
static int close_after(int descriptor, int error) {
    return close(descriptor) == 0 || error || errno == EINTR ? error : errno;
}

bool qz_file_write(QzView path, QzView contents, bool appends) {
    const char *name = qz_world_path(path);
    if (!name) return false;
    int standard = qz_standard_output_named(name);
    if (standard >= 0) return qz_stream_write(standard, contents);
    int descriptor = qz_file_open(name, O_WRONLY | O_CREAT | (appends ? O_APPEND : O_TRUNC));
    if (descriptor < 0) return false;
    qz_thread.run->open_file = descriptor;
    int error = qz_file_write_all(descriptor, qz_string_bytes(contents), contents.count);
    qz_thread.run->open_file = -1;
    return qz_world_outcome(close_after(descriptor, error));
}

// Replacing. Nothing here can end the call, and so leave a draft behind. ---------------------------------------------

static int folder_size(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

// The file that a name stands for, which need not exist yet.
static int follow_links(const char *name, char target[PATH_MAX]) {
    enum { MOST_LINKS = 40 };
    if (snprintf(target, PATH_MAX, "%s", name) >= PATH_MAX) return ENAMETOOLONG;
    for (int count = 0; count < MOST_LINKS; count++) {
        char link[PATH_MAX];
        ssize_t size = readlink(target, link, sizeof link);
        if (size <= 0) return 0;
        int kept = link[0] == '/' ? 0 : folder_size(target);
        if (kept + size >= PATH_MAX) return ENAMETOOLONG;
        memcpy(target + kept, link, (size_t)size);
        target[kept + size] = '\0';
    }
    return ELOOP;
}

// Not by mkstemp, whose file would ignore the umask.
static int create_draft(const char *target, mode_t mode, char draft[PATH_MAX]) {
    for (unsigned long long number = (unsigned long long)qz_now();; number++) {
        if (snprintf(draft, PATH_MAX, "%.*s.draft-%llx", folder_size(target), target, number) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            return -1;
        }
        int descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (descriptor >= 0 || (errno != EEXIST && errno != EINTR)) return descriptor;
    }
}

// Only root can give a file away, and another owner must not get the old one's set-ID bits.
static int take_after(int descriptor, const struct stat *old) {
    mode_t mode = old->st_mode & ALLPERMS;
    if (fchown(descriptor, old->st_uid, (gid_t)-1) != 0) mode &= ~(mode_t)S_ISUID;
    if (fchown(descriptor, (uid_t)-1, old->st_gid) != 0) mode &= ~(mode_t)S_ISGID;
    return fchmod(descriptor, mode) == 0 ? 0 : errno;
}

// `old` is NULL if there is no such file yet.
static int replace(const char *target, const struct stat *old, QzView contents) {
    char draft[PATH_MAX];
    int descriptor = create_draft(target, old ? PRIVATE_MODE : DEFFILEMODE, draft);
    if (descriptor < 0) return errno;
    int error = qz_write_fully(descriptor, qz_string_bytes(contents), contents.count);
    if (!error && old) error = take_after(descriptor, old);
    if (!error && fsync(descriptor) != 0 && errno != EINVAL) error = errno;
    error = close_after(descriptor, error);
    if (!error && rename(draft, target) != 0) error = errno;
    if (error) unlink(draft);
    return error;
}

bool qz_file_replace(QzView path, QzView contents) {
    const char *name = qz_world_path(path);
    if (!name) return false;
    struct stat old;
    bool exists = stat(name, &old) == 0;
    if (qz_standard_output_named(name) >= 0 || (exists && !S_ISREG(old.st_mode)))
        return qz_file_write(path, contents, false);
    char target[PATH_MAX];
    int error = follow_links(name, target);
    return qz_world_outcome(error ? error : replace(target, exists ? &old : NULL, contents));
}
