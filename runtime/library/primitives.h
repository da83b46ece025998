// The functions behind primitives.def. They follow the conventions at the top of runtime/calls.h.
#pragma once

#include "runtime/layout.h"

// Containers --------------------------------------------------------------------------------------------------------

// Gives an empty map just the room for so many keys, at least one. It can still grow.
void qz_map_fit(QzMapHeader *map, int64_t count);

// Text --------------------------------------------------------------------------------------------------------------

// The bytes between two offsets, which are taken on trust.
QzView qz_byte_slice(QzView string, int64_t from, int64_t to);

// The first offset, from `from` on, that holds one of the three low bytes of `wanted`; or else the size. `from` is
// taken on trust.
int64_t qz_find_bytes(QzView string, int64_t from, int64_t wanted);

// The general category of a string of one character, as utf8proc numbers it. A stray byte has 0, like the unassigned.
int64_t qz_category(QzView character);

// The phrase LIBRARY_`name` of messages/library.def in the user's language, with the arguments in its placeholders.
QzView qz_phrase(QzView name, const QzList *arguments);

// Why the last of the functions below failed ------------------------------------------------------------------------

int64_t qz_failure_number(void); // An `errno`, a negative number for any other reason, or 0 at the end of a stream.
QzView qz_failure_reason(void);  // In the user's language.

// Whole files and streams -------------------------------------------------------------------------------------------

QzView qz_file_decode(QzView contents); // To UTF-8, by the rules of runtime/text/encoding.h.
QzView qz_file_read(QzView path);
bool qz_file_write(QzView path, QzView contents, bool appends);
bool qz_file_replace(QzView path, QzView contents);

// A stream goes by a handle, which is checked. Those of the standard three are 0, 1 and 2.
bool qz_stream_open(QzView path, int64_t *handle);
bool qz_stream_create(QzView path, bool appends, int64_t *handle);
QzView qz_stream_read(int64_t handle, int64_t most); // What is at hand, once something is. Empty at the end.
QzView qz_stream_read_line(int64_t handle);          // Nil at the end too.
QzView qz_stream_read_rest(int64_t handle);
bool qz_stream_write(int64_t handle, QzView contents);
bool qz_stream_flush(int64_t handle);
bool qz_stream_close(int64_t handle);

// Names in the file system ------------------------------------------------------------------------------------------

// `st_mode`, the size, the seconds and nanoseconds of the last change, the device and the inode.
QzList *qz_path_status(QzView path, bool follows_links);
QzList *qz_path_list(QzView path); // In no order, and without `.` and `..`.
bool qz_path_make_folder(QzView path);
QzView qz_path_make_unique(QzView start); // Makes a private folder whose path starts so.
bool qz_path_make_link(QzView path, QzView target);
QzView qz_path_read_link(QzView path);
QzView qz_path_resolve(QzView path);
bool qz_path_set_mode(QzView path, int64_t mode);
bool qz_path_rename(QzView from, QzView to);
bool qz_path_remove(QzView path); // Anything but a folder that is not empty.

// Other programs ----------------------------------------------------------------------------------------------------

// `words` are the folder to run in, which may be empty, the program and its arguments. `variables` are "NAME=value".
// The status is the program's own, or minus the signal that ended it.
bool qz_child_capture(const QzList *words, const QzList *variables, QzView input, int64_t *status);
bool qz_child_attach(const QzList *words, const QzList *variables, int64_t *status);
QzView qz_child_output(int64_t descriptor); // Takes what the last captured program wrote to 1, or else to 2.

// Time --------------------------------------------------------------------------------------------------------------

int64_t qz_now(void); // In nanoseconds since 1970.
void qz_sleep(double seconds);
int64_t qz_zone_offset(int64_t unix_seconds); // How many seconds local time is then ahead of UTC.
