#include "cli/walk.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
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

// One that leads to no file stands for itself.
static Text real_path(Arena *arena, const char *path) {
    char real[PATH_MAX];
    return text_of(text_format(arena, "%s", strcmp(path, "-") != 0 && realpath(path, real) ? real : path));
}

static void visit_once(FileWalk *walk, const char *path) {
    Arena *arena = walk->arguments->arena;
    Text real = real_path(arena, path);
    if (!table_add(arena, &walk->visited, real)) return;
    walk->has_stopped = !walk->visit(walk->data, path, table_get(&walk->named, real) != NULL);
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
            visit_once(walk, path);
    }
    free((void *)entries);
}

static void walk_operand(FileWalk *walk, const char *operand) {
    struct stat status;
    if (walk->has_stopped) return;
    if (strcmp(operand, "-") != 0 && stat(operand, &status) == 0 && S_ISDIR(status.st_mode))
        walk_folder(walk, operand);
    else
        visit_once(walk, operand);
}

void file_walk(FileWalk *walk) {
    const Arguments *arguments = walk->arguments;
    VEC_EACH (i, arguments->operands)
        table_add(arguments->arena, &walk->named, real_path(arguments->arena, arguments->operands.items[i]));
    if (!arguments->operands.count) walk_operand(walk, ".");
    VEC_EACH (i, arguments->operands) walk_operand(walk, arguments->operands.items[i]);
}
