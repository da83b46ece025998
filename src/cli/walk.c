#include "cli/walk.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

static int by_bytes(const struct dirent **one, const struct dirent **other) {
    return strcmp((*one)->d_name, (*other)->d_name);
}

static const char *path_in(Arena *arena, const char *folder, const char *name) {
    if (strcmp(folder, ".") == 0) return text_format(arena, "%s", name);
    return text_format(arena, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/", name);
}

static bool is_wanted(const FileWalk *walk, const char *path) {
    const Language *language = language_of_path(path);
    struct stat status;
    return language && (!walk->language || language == walk->language) && stat(path, &status) == 0 &&
           S_ISREG(status.st_mode);
}

static void walk_folder(FileWalk *walk, const char *folder) {
    const Arguments *arguments = walk->arguments;
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_visible, by_bytes);
    if (count < 0) {
        console_fail(arguments, MESSAGE(MSG_SOURCE_UNREADABLE, folder, console_reason(arguments, errno)));
        walk->unreadable_folders++;
    }
    for (int i = 0; i < count; i++) {
        const char *path = path_in(arguments->arena, folder, entries[i]->d_name);
        free(entries[i]);
        struct stat status;
        if (walk->has_stopped || lstat(path, &status) != 0) continue;
        if (S_ISDIR(status.st_mode))
            walk_folder(walk, path);
        else if (is_wanted(walk, path))
            walk->has_stopped = !walk->visit(walk->data, path, false);
    }
    free((void *)entries);
}

void file_walk(FileWalk *walk, const char *operand) {
    struct stat status;
    if (walk->has_stopped) return;
    if (strcmp(operand, "-") != 0 && stat(operand, &status) == 0 && S_ISDIR(status.st_mode))
        walk_folder(walk, operand);
    else
        walk->has_stopped = !walk->visit(walk->data, operand, true);
}
