// Looking at, making and removing the names in the file system.
#include "runtime/containers/list.h"
#include "runtime/library/world.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

QzList *qz_path_status(QzView path, bool follows_links) {
    static const QzType int_type = {.kind = QZ_TYPE_INT, .size = sizeof(int64_t)};
    static const QzType ints_type = {.kind = QZ_TYPE_LIST, .element = &int_type};
    const char *name = qz_world_path(path);
    struct stat status;
    if (!name || !qz_world_check(follows_links ? stat(name, &status) : lstat(name, &status))) return NULL;
    const int64_t facts[] = {status.st_mode,         status.st_size,         status.st_mtim.tv_sec,
                             status.st_mtim.tv_nsec, (int64_t)status.st_dev, (int64_t)status.st_ino};
    QzList *list = qz_list_new(sizeof facts / sizeof *facts, &ints_type);
    memcpy(list->items, facts, sizeof facts);
    return list;
}

// Each name comes with its NUL.
static int gather_names(const char *path, QzScratch *names, size_t *count) {
    DIR *folder = opendir(path);
    if (!folder) return errno;
    errno = 0;
    for (const struct dirent *entry = readdir(folder); entry; errno = 0, entry = readdir(folder)) {
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0) continue;
        if (!qz_scratch_add(names, entry->d_name, strlen(entry->d_name) + 1)) break;
        ++*count;
    }
    int error = errno;
    closedir(folder);
    return error;
}

QzList *qz_path_list(QzView path) {
    const char *name = qz_world_path(path);
    QzScratch *names = &qz_world()->scratch[0];
    qz_scratch_clear(names);
    size_t count = 0;
    if (!name || !qz_world_outcome(gather_names(name, names, &count))) return NULL;
    QzList *list = qz_list_new(count, &qz_string_list_type);
    const char *next = names->bytes;
    for (size_t i = 0; i < count; i++, next += strlen(next) + 1) qz_list_set_string(list, i, qz_string_from_c(next));
    qz_scratch_clear(names);
    return list;
}

bool qz_path_make_folder(QzView path) {
    const char *name = qz_world_path(path);
    return name && qz_world_check(mkdir(name, ACCESSPERMS));
}

static QzView found_path(const char *path) {
    return qz_world_outcome(path ? 0 : errno) ? qz_string_from_c(path) : QZ_NIL_STRING;
}

QzView qz_path_make_unique(QzView start) {
    const char *name = qz_world_path(start);
    char path[PATH_MAX];
    if (!name || !qz_world_outcome(snprintf(path, sizeof path, "%sXXXXXX", name) < PATH_MAX ? 0 : ENAMETOOLONG))
        return QZ_NIL_STRING;
    return found_path(mkdtemp(path));
}

bool qz_path_make_link(QzView path, QzView target) {
    const char *name = qz_world_path(path);
    const char *target_name = name ? qz_world_path(target) : NULL;
    return target_name && qz_world_check(symlink(target_name, name));
}

QzView qz_path_read_link(QzView path) {
    const char *name = qz_world_path(path);
    char target[PATH_MAX + 1] = "";
    return name ? found_path(readlink(name, target, PATH_MAX) < 0 ? NULL : target) : QZ_NIL_STRING;
}

QzView qz_path_resolve(QzView path) {
    const char *name = qz_world_path(path);
    char real[PATH_MAX];
    return name ? found_path(realpath(name, real)) : QZ_NIL_STRING;
}

bool qz_path_set_mode(QzView path, int64_t mode) {
    const char *name = qz_world_path(path);
    return name && qz_world_outcome(mode & ~ALLPERMS ? EINVAL : 0) && qz_world_check(chmod(name, (mode_t)mode));
}

bool qz_path_rename(QzView from, QzView to) {
    const char *old_name = qz_world_path(from);
    const char *new_name = old_name ? qz_world_path(to) : NULL;
    return new_name && qz_world_check(rename(old_name, new_name));
}

bool qz_path_remove(QzView path) {
    const char *name = qz_world_path(path);
    return name && qz_world_check(remove(name));
}
