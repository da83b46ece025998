// Finds the files that might import another: those under the workspace's folders, or else those beside it.
#include "cli/lsp/request.h"
#include "driver/files.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>

enum { DEEPEST_FOLDER = 32 };

// Links to folders are not followed, so there are no cycles.
static void add_files(Request *request, FilePaths *paths, const char *folder, uint32_t depth) {
    DIR *entries = opendir(folder);
    if (!entries) return;
    for (const struct dirent *entry = readdir(entries); entry; entry = readdir(entries)) {
        bool is_source = language_of_path(entry->d_name) == request->document->language;
        bool may_be_folder = depth && (entry->d_type == DT_DIR || entry->d_type == DT_UNKNOWN);
        if (entry->d_name[0] == '.' || (!is_source && !may_be_folder)) continue;
        const char *path = text_format(request->arena, "%s/%s", folder, entry->d_name);
        struct stat status;
        if (may_be_folder && lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
            add_files(request, paths, path, depth - 1);
        else if (is_source)
            VEC_PUSH(request->arena, paths, path);
    }
    closedir(entries);
}

FilePaths lsp_files_near(Request *request, const char *path) {
    const Server *server = request->server;
    FilePaths paths = {0};
    if (server->is_sealed) return paths;
    VEC_EACH (i, server->folders) add_files(request, &paths, server->folders.items[i], DEEPEST_FOLDER);
    if (path[0] == '/') add_files(request, &paths, path_beside(request->arena, path, "."), 0);
    return paths;
}
