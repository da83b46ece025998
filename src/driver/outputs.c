#include "driver/outputs.h"

#include "driver/files.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40 };

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

static bool succeeded(Outputs *outputs, const char *path, int error) {
    if (!error) return true;
    const char *reason = system_error_text(&outputs->compilation->diagnostics, error);
    return compilation_fail(outputs->compilation, strcmp(path, "-") == 0 ? MESSAGE(MSG_CANNOT_WRITE_STDOUT, reason)
                                                                         : MESSAGE(MSG_CANNOT_WRITE, path, reason));
}

// Where an output goes ----------------------------------------------------------------------------------------------

static bool is_same_file(const struct stat *file, const char *path) {
    struct stat other;
    return stat(path, &other) == 0 && other.st_dev == file->st_dev && other.st_ino == file->st_ino;
}

static bool is_source(const Compilation *compilation, const struct stat *file) {
    VEC_EACH (i, compilation->sources.files) {
        const char *path = compilation->sources.files.items[i]->path;
        if (is_same_file(file, path_is_standard_input(path) ? "/dev/stdin" : path)) return true;
    }
    VEC_EACH (i, compilation->c_files)
        if (is_same_file(file, compilation->c_files.items[i])) return true;
    return false;
}

// The absolute path that writing to `path` would reach, whether or not a file is there. NULL sets errno.
static const char *follow_links(Arena *arena, const char *path) {
    char buffer[PATH_MAX];
    for (int links = 0; links < MAX_LINKS; links++) {
        ssize_t size = readlink(path, buffer, sizeof buffer - 1);
        if (size < 0) break;
        buffer[size] = '\0';
        path = path_beside(arena, buffer[0] == '/' ? "" : path, buffer);
    }
    if (!realpath(path_beside(arena, path, "."), buffer)) return NULL;
    return text_format(arena, "%s/%s", buffer, path_file_name(path));
}

static bool is_taken(const Outputs *outputs, const char *target) {
    VEC_EACH (i, outputs->files) {
        const char *other = outputs->files.items[i].target;
        if (other && strcmp(other, target) == 0) return true;
    }
    return false;
}

static bool find_target(Outputs *outputs, OutputFile *file) {
    Compilation *compilation = outputs->compilation;
    if (strcmp(file->path, "-") == 0) return true;

    struct stat status;
    if (stat(file->path, &status) == 0) {
        if (S_ISDIR(status.st_mode)) return succeeded(outputs, file->path, EISDIR);
        if (!S_ISREG(status.st_mode)) return true;
        if (is_source(compilation, &status))
            return compilation_fail_with_help(compilation, MESSAGE(MSG_OUTPUT_IS_SOURCE, file->path),
                                              MESSAGE(MSG_NAME_ANOTHER_OUTPUT));
        if (is_same_file(&status, "/dev/stdout")) return true;
    } else if (errno != ENOENT) {
        return succeeded(outputs, file->path, errno);
    }
    file->target = follow_links(&compilation->arena, file->path);
    if (!file->target) return succeeded(outputs, file->path, errno);
    return !is_taken(outputs, file->target) || compilation_fail(compilation, MESSAGE(MSG_OUTPUT_TWICE, file->path));
}

static const char *temporary_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && folder[0] == '/' ? folder : "/tmp";
}

// Drafts ------------------------------------------------------------------------------------------------------------

Outputs outputs_begin(Compilation *compilation) {
    Outputs outputs = {.compilation = compilation};
    sigset_t endings;
    sigemptyset(&endings);
    for (size_t i = 0; i < COUNT_OF(ending_signals); i++) sigaddset(&endings, ending_signals[i]);
    pthread_sigmask(SIG_BLOCK, &endings, &outputs.signals);
    return outputs;
}

static const char *add_draft(Outputs *outputs, OutputFile file) {
    Arena *arena = &outputs->compilation->arena;
    const char *pattern = file.target ? path_beside(arena, file.target, ".qzllvm-XXXXXX")
                                      : text_format(arena, "%s/qzllvm-XXXXXX", temporary_folder());
    file.folder = mkdtemp(arena_copy(arena, pattern, strlen(pattern) + 1));
    if (!file.folder) {
        succeeded(outputs, file.target ? file.path : temporary_folder(), errno);
        return NULL;
    }
    file.draft = text_format(arena, "%s/draft", file.folder);
    VEC_PUSH(arena, &outputs->files, file);
    return file.draft;
}

const char *outputs_add(Outputs *outputs, const char *path) {
    OutputFile file = {.path = path};
    return find_target(outputs, &file) ? add_draft(outputs, file) : NULL;
}

bool outputs_add_text(Outputs *outputs, const char *path, Text contents) {
    OutputFile file = {.path = path, .contents = contents};
    if (!find_target(outputs, &file)) return false;
    if (!file.target) {
        VEC_PUSH(&outputs->compilation->arena, &outputs->files, file);
        return true;
    }
    const char *draft = add_draft(outputs, file);
    return draft && outputs_write(outputs, draft, contents);
}

bool outputs_add_revision(Outputs *outputs, const char *path, Text contents) {
    struct stat status;
    // A rename would pass over a file's being read-only.
    if (stat(path, &status) != 0 || access(path, W_OK) != 0) return succeeded(outputs, path, errno);
    if (!S_ISREG(status.st_mode)) return compilation_fail(outputs->compilation, MESSAGE(MSG_NOT_REGULAR_FILE, path));
    OutputFile file = {.path = path, .target = follow_links(&outputs->compilation->arena, path)};
    if (!file.target) return succeeded(outputs, path, errno);
    const char *draft = add_draft(outputs, file);
    if (!draft || !outputs_write(outputs, draft, contents)) return false;
    if (chown(draft, status.st_uid, status.st_gid) != 0 && chown(draft, (uid_t)-1, status.st_gid) != 0)
        status.st_mode &= (mode_t) ~(S_ISUID | S_ISGID);
    return succeeded(outputs, path, chmod(draft, status.st_mode & ALLPERMS) == 0 ? 0 : errno);
}

bool outputs_write(Outputs *outputs, const char *draft, Text contents) {
    return succeeded(outputs, VEC_LAST(outputs->files).path, file_append(draft, contents));
}

static void remove_folder(const char *path) {
    DIR *folder = path ? opendir(path) : NULL;
    if (!folder) return;
    for (const struct dirent *item = readdir(folder); item; item = readdir(folder))
        unlinkat(dirfd(folder), item->d_name, 0);
    closedir(folder);
    rmdir(path);
}

// The reader may keep us waiting for ever, so the draft goes first and signals are let through.
static bool copy_to_stream(Outputs *outputs, const OutputFile *file) {
    Text contents = file->contents;
    if (file->draft && !succeeded(outputs, file->path, file_read(&outputs->compilation->arena, file->draft, &contents)))
        return false;
    remove_folder(file->folder);

    sigset_t blocked;
    pthread_sigmask(SIG_SETMASK, &outputs->signals, &blocked);
    int error = file_append(file->path, contents);
    pthread_sigmask(SIG_SETMASK, &blocked, NULL);
    return succeeded(outputs, file->path, error);
}

// Whether a signal is waiting that will end the process at outputs_end. One that `nohup` ignores will not.
static bool is_interrupted(const Outputs *outputs) {
    sigset_t pending;
    sigpending(&pending);
    for (size_t i = 0; i < COUNT_OF(ending_signals); i++) {
        int number = ending_signals[i];
        struct sigaction action;
        if (sigismember(&pending, number) && !sigismember(&outputs->signals, number) &&
            sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_DFL)
            return true;
    }
    return false;
}

bool outputs_commit(Outputs *outputs) {
    if (is_interrupted(outputs)) return false;
    // Streams go first, since they are the likelier to fail.
    VEC_EACH (i, outputs->files) {
        const OutputFile *file = &outputs->files.items[i];
        if (!file->target && !copy_to_stream(outputs, file)) return false;
    }
    VEC_EACH (i, outputs->files) {
        const OutputFile *file = &outputs->files.items[i];
        if (file->target && rename(file->draft, file->target) != 0) return succeeded(outputs, file->path, errno);
    }
    return true;
}

void outputs_end(Outputs *outputs) {
    VEC_EACH (i, outputs->files) remove_folder(outputs->files.items[i].folder);
    pthread_sigmask(SIG_SETMASK, &outputs->signals, NULL);
}
