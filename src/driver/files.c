#include "driver/files.h"

#include "runtime/system/output.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NEW_FILE_MODE = 0666, BLOCK_SIZE = 16 * 1024 };

bool path_is_standard_input(const char *path) {
    return strcmp(path, "<stdin>") == 0;
}

const char *path_file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_stem(Arena *arena, const char *path) {
    const char *name = path_file_name(path);
    const char *dot = strrchr(name, '.');
    return dot && dot != name ? text_to_string(arena, (Text){name, (size_t)(dot - name)}) : name;
}

const char *path_beside(Arena *arena, const char *path, const char *name) {
    return text_format(arena, "%.*s%s", (int)(path_file_name(path) - path), path, name);
}

void path_make_folders(Arena *arena, const char *path) {
    for (const char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/'))
        mkdir(text_to_string(arena, (Text){path, (size_t)(slash - path)}), S_IRWXU);
}

int file_read_rest(Arena *arena, int file, Text *bytes) {
    Buffer buffer = {.arena = arena};
    char block[BLOCK_SIZE];
    for (;;) {
        ssize_t size = read(file, block, sizeof block);
        if (size == 0) break;
        if (size > 0) buffer_add(&buffer, (Text){block, (size_t)size});
        if (size < 0 && errno != EINTR) return errno;
    }
    *bytes = buffer_text(&buffer);
    return 0;
}

int file_read(Arena *arena, const char *path, Text *bytes) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return errno;
    int error = file_read_rest(arena, file, bytes);
    close(file);
    return error;
}

int file_write(int file, Text bytes) {
    int error = qz_write_fully(file, bytes.bytes, bytes.size);
    return error == EPIPE ? 0 : error;
}

int file_append(const char *path, Text bytes) {
    if (strcmp(path, "-") == 0) return file_write(STDOUT_FILENO, bytes);
    int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, NEW_FILE_MODE);
    if (file < 0) return errno;
    int error = file_write(file, bytes);
    return close(file) != 0 && !error ? errno : error;
}
