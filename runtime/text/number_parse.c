// Numbers from text: `parse_int` and `parse_float`.
#include "runtime/calls.h"
#include "runtime/dynamic/value.h"
#include "runtime/text/decimal.h"

#include <float.h>
#include <stdlib.h>

typedef struct {
    const char *next, *end;
} Reader;

static Reader reader_of(QzView string) {
    return (Reader){qz_string_bytes(string), qz_string_bytes(string) + string.count};
}

static bool accept(Reader *reader, char wanted) {
    if (reader->next == reader->end || *reader->next != wanted) return false;
    reader->next++;
    return true;
}

// Whether it is a minus.
static bool read_sign(Reader *reader) {
    return !accept(reader, '+') && accept(reader, '-');
}

// Adds them to a number, which sticks at its largest value. Gives how many there were.
static size_t read_digits(Reader *reader, uint64_t *number) {
    const char *start = reader->next;
    for (; reader->next < reader->end && *reader->next >= '0' && *reader->next <= '9'; reader->next++)
        *number = *number < UINT64_MAX / 10 ? *number * 10 + (uint64_t)(*reader->next - '0') : UINT64_MAX;
    return (size_t)(reader->next - start);
}

// int = [ "+" | "-" ] DIGITS
bool qz_parse_int(QzView string, int64_t *value) {
    Reader reader = reader_of(string);
    bool negative = read_sign(&reader);
    uint64_t number = 0;
    if (!read_digits(&reader, &number) || reader.next != reader.end || number > (uint64_t)INT64_MAX + negative)
        return false;
    *value = (int64_t)(negative ? -number : number);
    return true;
}

static double read_with_libc(QzView string) {
    const char *text = qz_string_to_c(string);
    locale_t previous = qz_enter_plain_locale();
    double value = strtod(text, NULL);
    qz_leave_plain_locale(previous);
    return value;
}

// float = int [ "." DIGITS ] [ ( "e" | "E" ) int ]
bool qz_parse_float(QzView string, double *value) {
    Reader reader = reader_of(string);
    double sign = read_sign(&reader) ? -1 : 1;
    uint64_t digits = 0;
    if (!read_digits(&reader, &digits)) return false;
    bool has_point = accept(&reader, '.');
    size_t decimals = has_point ? read_digits(&reader, &digits) : 0;
    if (has_point && decimals == 0) return false;
    bool has_exponent = accept(&reader, 'e') || accept(&reader, 'E');
    if (has_exponent) {
        uint64_t unused = 0;
        read_sign(&reader);
        if (!read_digits(&reader, &unused)) return false;
    }
    if (reader.next != reader.end) return false;

    bool exact = !has_exponent && digits <= (uint64_t)1 << DBL_MANT_DIG && decimals < QZ_EXACT_POWERS;
    *value = exact ? sign * (double)digits / qz_powers_of_ten[decimals] : read_with_libc(string);
    return true;
}
