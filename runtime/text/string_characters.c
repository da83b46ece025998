// The operations on strings that count in characters.
#include "runtime/calls.h"
#include "runtime/errors/error.h"
#include "runtime/text/number.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

#include <pthread.h>

enum { FIRST_SURROGATE = 0xd800, LAST_SURROGATE = 0xdfff, LAST_CODE_POINT = 0x10ffff };

static uint32_t checked_offset(QzView string, int64_t index, const QzSite *site) {
    int64_t length = qz_string_length(string);
    if (index < 0 || index >= length) qz_fail_index(site, index, length);
    return qz_string_offset(string, (uint32_t)index);
}

// Every character has a place here, which is filled in when it is first wanted. So a walk allocates nothing, a
// character keeps no text alive, and the pages of scripts that are not in use are never touched. All threads share it.
static struct {
    _Alignas(8) QzBuffer buffer;
    uint32_t places[LAST_CODE_POINT + 1];
} characters;

// Each word is written once, since whoever has a view reads it with no lock.
__attribute__((noinline, cold)) static void fill_in(uint32_t code, const char *bytes, uint32_t size) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    uint32_t packed = 0;
    memcpy(&packed, bytes, size);
    pthread_mutex_lock(&lock);
    if (!characters.buffer.room) characters.buffer.room = QZ_BUFFER_SPECIAL;
    if (!characters.places[code]) __atomic_store_n(&characters.places[code], packed, __ATOMIC_RELEASE);
    pthread_mutex_unlock(&lock);
}

// A stray byte has the place of a surrogate, which no text can hold.
static QzView wide_character(const char *bytes, uint32_t size) {
    uint32_t code = qz_utf8_decode(bytes, size) + (size == 1 ? FIRST_SURROGATE : 0);
    if (!__atomic_load_n(&characters.places[code], __ATOMIC_ACQUIRE)) fill_in(code, bytes, size);
    return (QzView){&characters.buffer, code * (uint32_t)sizeof *characters.places, size};
}

QzView qz_string_character_from(QzView string, int64_t byte_offset) {
    size_t offset = (size_t)byte_offset;
    const char *bytes = qz_string_bytes(string) + offset;
    if ((unsigned char)bytes[0] < 0x80) return qz_string_of_ascii(bytes[0]);
    return wide_character(bytes, qz_utf8_size(bytes, string.count - offset));
}

QzView qz_string_at(QzView string, int64_t index, const QzSite *site) {
    return qz_string_character_from(string, checked_offset(string, index, site));
}

QzView qz_string_slice(QzView string, int64_t from, int64_t to, const QzSite *site) {
    qz_check_slice(site, from, to, qz_string_length(string));
    uint32_t start = qz_string_offset(string, (uint32_t)from);
    return qz_string_piece(string, start, qz_string_offset(string, (uint32_t)to));
}

QzView qz_string_replace_at(QzView string, int64_t index, QzView replacement, const QzSite *site) {
    uint32_t start = checked_offset(string, index, site);
    uint32_t end = start + qz_string_character_from(string, start).count;
    if (replacement.count == 0 && start == 0) return qz_string_piece(string, end, string.count);
    if (replacement.count == 0 && end == string.count) return qz_string_piece(string, 0, start);
    QzView parts[] = {qz_string_part(string, 0, start), replacement, qz_string_part(string, end, string.count)};
    return qz_string_join(&(QzList){parts, 3, 3}, qz_string_empty());
}

int64_t qz_string_ord(QzView string, const QzSite *site) {
    if (string.count == 0) qz_error_raise(site, QZ_MESSAGE(RUN_ORD_OF_EMPTY));
    const char *bytes = qz_string_bytes(string);
    return qz_utf8_decode(bytes, qz_utf8_size(bytes, string.count));
}

QzView qz_string_chr(int64_t code_point, const QzSite *site) {
    if (code_point >= 0 && code_point < 0x80) return qz_string_of_ascii((char)code_point);
    if (code_point < 0 || code_point > LAST_CODE_POINT ||
        (code_point >= FIRST_SURROGATE && code_point <= LAST_SURROGATE)) {
        QzNumberText number;
        qz_error_raise(site, QZ_MESSAGE(RUN_NOT_A_CODE_POINT, qz_int_text(&number, code_point)));
    }
    char bytes[QZ_UTF8_LONGEST];
    return qz_string_new(bytes, qz_utf8_encode((uint32_t)code_point, bytes));
}
