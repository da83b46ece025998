// An entry is one file, named after its key: a Header and then the value. It is written under a temporary name and
// renamed, so a reader sees all of it or none; the header's digest catches what a crash of the machine may leave.
#include "jit/cache.h"

#include "base/vec.h"
#include "runtime/sizes.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    KEY_DIGITS = 32,
    MAX_ENTRIES = 1000, // Every store looks at them all.
    TOUCH_SECONDS = 60, // An entry's time of last use is kept to within this.
};

typedef struct {
    Digest key, digest;
} Header;

Digest digest_of(Text bytes) {
    XXH128_hash_t hash = XXH3_128bits(bytes.bytes, bytes.size);
    return (Digest){hash.low64, hash.high64};
}

// The compiler's identity -------------------------------------------------------------------------------------------

static Text find_build_id(const char *notes, size_t size) {
    enum { NOTE_ALIGNMENT = 4 };
    for (size_t offset = 0; offset + sizeof(ElfW(Nhdr)) <= size;) {
        ElfW(Nhdr) note;
        memcpy(&note, notes + offset, sizeof note);
        size_t content = offset + sizeof note + qz_round_up(note.n_namesz, NOTE_ALIGNMENT);
        if (note.n_type == NT_GNU_BUILD_ID) return (Text){notes + content, note.n_descsz};
        offset = content + qz_round_up(note.n_descsz, NOTE_ALIGNMENT);
    }
    return (Text){0};
}

static int read_build_id(struct dl_phdr_info *file, size_t size, void *data) {
    (void)size;
    Text *id = data;
    for (size_t i = 0; i < file->dlpi_phnum && !id->size; i++) {
        const ElfW(Phdr) *segment = &file->dlpi_phdr[i];
        const char *start = (const char *)(file->dlpi_addr + segment->p_vaddr); // NOLINT(performance-no-int-to-ptr)
        if (segment->p_type == PT_NOTE) *id = find_build_id(start, segment->p_memsz);
    }
    return 1; // The executable comes first, so stop here.
}

Text cache_compiler_identity(void) {
    Text id = {0};
    dl_iterate_phdr(read_build_id, &id);
    return id;
}

// The folder --------------------------------------------------------------------------------------------------------

const char *cache_default_folder(Arena *arena) {
    const char *base = getenv("XDG_CACHE_HOME");
    if (base && base[0] == '/') return text_format(arena, "%s/qzllvm", base);
    const char *home = getenv("HOME");
    return home && home[0] == '/' ? text_format(arena, "%s/.cache/qzllvm", home) : NULL;
}

// Entries are code that we run, so nobody else may have been able to write them.
static bool is_private(const struct stat *status) {
    return status->st_uid == geteuid() && !(status->st_mode & (S_IWGRP | S_IWOTH));
}

static int open_folder(const Cache *cache) {
    int folder = cache->folder ? open(cache->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    struct stat status;
    if (folder < 0 || (fstat(folder, &status) == 0 && is_private(&status))) return folder;
    close(folder);
    return -1;
}

// Makes the folder and its parent, but never a missing home.
static void make_folder(const Cache *cache) {
    if (!cache->folder || mkdir(cache->folder, S_IRWXU) == 0 || errno != ENOENT) return;
    Text parent = {cache->folder, (size_t)(strrchr(cache->folder, '/') - cache->folder)};
    if (mkdir(text_to_string(cache->arena, parent), S_IRWXU) == 0 || errno == EEXIST) mkdir(cache->folder, S_IRWXU);
}

typedef struct {
    const char *name;
    uint64_t size;
    struct timespec used;
} Entry;

typedef VEC(Entry) Entries;

// Temporary files count too, so those that a killed process left behind go in time.
static bool is_entry_name(const char *name) {
    return strspn(name, "0123456789abcdef") == KEY_DIGITS && (!name[KEY_DIGITS] || name[KEY_DIGITS] == '.');
}

static Entries list_entries(const Cache *cache) {
    Entries entries = {0};
    DIR *listing = opendir(cache->folder);
    if (!listing) return entries;
    for (const struct dirent *item = readdir(listing); item; item = readdir(listing)) {
        struct stat status;
        if (!is_entry_name(item->d_name) || fstatat(dirfd(listing), item->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0)
            continue;
        Entry entry = {text_to_string(cache->arena, text_of(item->d_name)), (uint64_t)status.st_size, status.st_mtim};
        VEC_PUSH(cache->arena, &entries, entry);
    }
    closedir(listing);
    return entries;
}

static int newest_first(const void *left, const void *right) {
    struct timespec a = ((const Entry *)left)->used;
    struct timespec b = ((const Entry *)right)->used;
    if (a.tv_sec != b.tv_sec) return a.tv_sec > b.tv_sec ? -1 : 1;
    return (a.tv_nsec < b.tv_nsec) - (a.tv_nsec > b.tv_nsec);
}

static void evict(const Cache *cache, int folder) {
    Entries entries = list_entries(cache);
    if (entries.count) qsort(entries.items, entries.count, sizeof(Entry), newest_first);
    uint64_t total = 0;
    VEC_EACH (i, entries) {
        total += entries.items[i].size;
        if (i >= MAX_ENTRIES || total > cache->capacity) unlinkat(folder, entries.items[i].name, 0);
    }
}

int cache_clean(const Cache *cache) {
    if (!cache->folder) return 0;
    int folder = open(cache->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) return errno == ENOENT || errno == ENOTDIR ? 0 : errno;
    int error = 0;
    Entries entries = list_entries(cache);
    VEC_EACH (i, entries) {
        if (unlinkat(folder, entries.items[i].name, 0) != 0 && errno != ENOENT) error = errno;
    }
    close(folder);
    return error;
}

// Entries -----------------------------------------------------------------------------------------------------------

static const char *entry_name(const Cache *cache, Digest key) {
    return text_format(cache->arena, "%016" PRIx64 "%016" PRIx64, key.high, key.low);
}

static bool read_entry(const Cache *cache, int file, Digest key, Text *value) {
    struct stat status;
    if (fstat(file, &status) != 0 || !S_ISREG(status.st_mode) || !is_private(&status)) return false;
    size_t size = (size_t)status.st_size;
    if (size < sizeof(Header) || size > cache->capacity) return false;

    char *bytes = arena_alloc(cache->arena, size);
    if (read(file, bytes, size) != (ssize_t)size) return false;
    *value = (Text){bytes + sizeof(Header), size - sizeof(Header)};
    Header expected = {key, digest_of(*value)};
    if (memcmp(bytes, &expected, sizeof expected) != 0) return false;

    if (time(NULL) - status.st_mtime > TOUCH_SECONDS) futimens(file, NULL);
    return true;
}

bool cache_get(const Cache *cache, Digest key, Text *value) {
    int folder = open_folder(cache);
    if (folder < 0) return false;
    int file = openat(folder, entry_name(cache, key), O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
    close(folder);
    if (file < 0) return false;
    bool found = read_entry(cache, file, key, value);
    close(file);
    return found;
}

static bool write_entry(int folder, const char *name, Digest key, Text value) {
    int file = openat(folder, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0) return false;
    Header header = {key, digest_of(value)};
    struct iovec parts[] = {{&header, sizeof header}, {(void *)value.bytes, value.size}};
    bool whole = writev(file, parts, COUNT_OF(parts)) == (ssize_t)(sizeof header + value.size);
    return close(file) == 0 && whole;
}

void cache_put(const Cache *cache, Digest key, Text value) {
    if (sizeof(Header) + value.size > cache->capacity) return;
    make_folder(cache);
    int folder = open_folder(cache);
    if (folder < 0) return;

    const char *name = entry_name(cache, key);
    const char *temporary = text_format(cache->arena, "%s.%d", name, getpid());
    if (!write_entry(folder, temporary, key, value) || renameat(folder, temporary, folder, name) != 0)
        unlinkat(folder, temporary, 0);
    evict(cache, folder);
    close(folder);
}
