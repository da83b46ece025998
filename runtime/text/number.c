#include "runtime/text/number.h"

#include "runtime/calls.h"
#include "runtime/errors/error.h"
#include "runtime/text/decimal.h"
#include "runtime/text/text.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_FIXED_DIGITS = 100 };

// Ints --------------------------------------------------------------------------------------------------------------

static uint64_t magnitude_of(int64_t value) {
    return value < 0 ? -(uint64_t)value : (uint64_t)value;
}

static size_t size_of_int(int64_t value) {
    size_t size = value < 0 ? 2 : 1;
    for (uint64_t power = 10; power <= magnitude_of(value); power *= 10) size++;
    return size;
}

// From its end backwards, two digits to a division. Gives its start.
static char *put_int(char *next, int64_t value) {
    uint64_t rest = magnitude_of(value);
    for (; rest >= 100; rest /= 100) {
        uint32_t pair = (uint32_t)(rest % 100);
        *--next = (char)('0' + pair % 10);
        *--next = (char)('0' + pair / 10);
    }
    *--next = (char)('0' + (uint32_t)rest % 10);
    if (rest >= 10) *--next = (char)('0' + (uint32_t)rest / 10);
    if (value < 0) *--next = '-';
    return next;
}

const char *qz_int_text(QzNumberText *text, int64_t value) {
    char *end = text->bytes + sizeof text->bytes - 1;
    *end = '\0';
    return put_int(end, value);
}

QzBytes qz_int_bytes(QzNumberText *text, int64_t value) {
    char *end = text->bytes + sizeof text->bytes;
    const char *start = put_int(end, value);
    return (QzBytes){start, (size_t)(end - start)};
}

__attribute__((noinline)) static QzView long_int_string(int64_t value) {
    QzView string = qz_string_allocate(size_of_int(value), true);
    put_int(qz_string_bytes(string) + string.count, value);
    return string;
}

QzView qz_str_int(int64_t value) {
    return value >= 0 && value <= 9 ? qz_string_of_ascii((char)('0' + value)) : long_int_string(value);
}

// Floats ------------------------------------------------------------------------------------------------------------

// digits * 10^exponent
typedef struct {
    int64_t digits;
    int exponent;
} Decimal;

static bool reads_back(Decimal decimal, double value) {
    char text[48]; // It has no point, so the locale does not matter.
    QzNumberText number;
    char *next = stpcpy(text, qz_int_text(&number, decimal.digits));
    *next++ = 'e';
    stpcpy(next, qz_int_text(&number, decimal.exponent));
    return strtod(text, NULL) == value;
}

static Decimal round_to_digits(double value, int count) {
    char text[48];
    (void)snprintf(text, sizeof text, "%.*e", count - 1, value);
    Decimal decimal = {0};
    const char *next = text;
    for (; *next != 'e'; next++)
        if (*next >= '0' && *next <= '9') decimal.digits = decimal.digits * 10 + (*next - '0');
    decimal.exponent = (int)strtol(next + 1, NULL, 10) - (count - 1);
    return decimal;
}

// No two decimals of 15 digits are the same normal double, so if one reads back, it is the shortest once its zeros go.
// Dividing two exact doubles rounds just as reading does, which settles most numbers that people write.
static bool find_short_decimal(double value, Decimal *decimal) {
    int scale = value < 1 ? QZ_EXACT_POWERS - 1 : DBL_DIG - 1;
    while (scale > 0 && value * qz_powers_of_ten[scale] >= 1e15) scale--;
    double scaled = value * qz_powers_of_ten[scale];
    if (scaled >= 1e15) return false;
    *decimal = (Decimal){(int64_t)(scaled + 0.5), -scale};
    return (double)decimal->digits / qz_powers_of_ten[scale] == value;
}

// Rounds what is already rounded, which saves asking the C library again unless that leaves it exactly halfway.
static Decimal shorten(Decimal longest, double value, int count) {
    int dropped = DBL_DECIMAL_DIG - count;
    int64_t unit = (int64_t)qz_powers_of_ten[dropped];
    if (longest.digits % unit == unit / 2) return round_to_digits(value, count);
    return (Decimal){(longest.digits + unit / 2) / unit, longest.exponent + dropped};
}

static Decimal shortest_decimal(double value) {
    Decimal decimal;
    if (find_short_decimal(value, &decimal)) return decimal;
    Decimal longest = round_to_digits(value, DBL_DECIMAL_DIG);
    int unused = 0;
    bool power_of_two = frexp(value, &unused) == 0.5;
    bool short_ruled_out = value > 1e-7 && value < 1e14;
    for (int count = value < DBL_MIN ? 1 : DBL_DIG + short_ruled_out; count < DBL_DECIMAL_DIG; count++) {
        decimal = shorten(longest, value, count);
        if (reads_back(decimal, value)) return decimal;
        // The gap above a power of two is twice the one below, so the next decimal up may do though it is further off.
        decimal.digits++;
        if (power_of_two && reads_back(decimal, value)) return decimal;
    }
    return longest;
}

static char *put_zeros(char *next, int count) {
    memset(next, '0', (size_t)count);
    next[count] = '\0';
    return next + count;
}

static char *put_with_point(char *next, const char *digits, int before) {
    next = mempcpy(next, digits, (size_t)before);
    if (digits[before]) *next++ = '.';
    return stpcpy(next, digits + before);
}

static void lay_out(char *next, Decimal decimal) {
    for (; decimal.digits % 10000 == 0; decimal.exponent += 4) decimal.digits /= 10000;
    for (; decimal.digits % 10 == 0; decimal.exponent++) decimal.digits /= 10;
    QzNumberText number;
    const char *digits = qz_int_text(&number, decimal.digits);
    int point = (int)strlen(digits) + decimal.exponent;
    if (point > 21 || point <= -6) {
        next = stpcpy(put_with_point(next, digits, 1), point > 0 ? "e+" : "e");
        stpcpy(next, qz_int_text(&number, point - 1));
    } else if (decimal.exponent >= 0) {
        put_zeros(stpcpy(next, digits), decimal.exponent);
    } else if (point > 0) {
        put_with_point(next, digits, point);
    } else {
        stpcpy(put_zeros(stpcpy(next, "0."), -point), digits);
    }
}

// From its end backwards. Gives its start.
static char *put_with_places(char *next, uint64_t digits, int places, bool is_negative) {
    for (int i = 0; i < places; i++, digits /= 10) *--next = (char)('0' + digits % 10);
    if (places) *--next = '.';
    next = put_int(next, (int64_t)digits);
    if (is_negative) *--next = '-';
    return next;
}

static bool is_whole(double value) {
    return fabs(value) <= 0x1p53 && (double)(int64_t)value == value;
}

const char *qz_float_text(QzNumberText *text, double value) {
    if (isnan(value)) return "NaN";
    if (isinf(value)) return value < 0 ? "-Infinity" : "Infinity";
    if (is_whole(value)) return qz_int_text(text, (int64_t)value);
    text->bytes[0] = '-';
    lay_out(text->bytes + (value < 0), shortest_decimal(fabs(value)));
    return text->bytes;
}

// Prices and measures have two places or fewer. Fifteen digits that read back are the only ones that do.
QzBytes qz_float_bytes(QzNumberText *text, double value) {
    if (is_whole(value)) return qz_int_bytes(text, (int64_t)value);
    int64_t hundredths = fabs(value) < 1e13 ? (int64_t)(fabs(value) * 100 + 0.5) : 0;
    if ((double)hundredths / 100 != fabs(value)) {
        const char *start = qz_float_text(text, value);
        return (QzBytes){start, strlen(start)};
    }
    char *end = text->bytes + sizeof text->bytes;
    char *start = put_with_places(end, (uint64_t)hundredths, 2, value < 0);
    return (QzBytes){start, (size_t)(end - start) - (end[-1] == '0')};
}

// A fixed number of places ------------------------------------------------------------------------------------------

// The value times 10^places, rounded to the nearest and then to even, in exact arithmetic. False if it does not fit.
static bool scale_exactly(double value, int places, uint64_t *scaled) {
    enum { MOST_PLACES = 19, WIDE_BITS = 128 };
    int exponent = 0;
    uint64_t mantissa = isfinite(value) ? (uint64_t)(frexp(value, &exponent) * 0x1p53) : 0;
    int shift = DBL_MANT_DIG - exponent;
    if (!isfinite(value) || places > MOST_PLACES || shift < 1 || shift >= WIDE_BITS) return false;
    __uint128_t product = (__uint128_t)mantissa * (uint64_t)qz_powers_of_ten[places];
    __uint128_t whole = product >> shift;
    __uint128_t rest = product - (whole << shift);
    __uint128_t half = (__uint128_t)1 << (shift - 1);
    whole += rest > half || (rest == half && (whole & 1));
    *scaled = (uint64_t)whole;
    return whole <= INT64_MAX;
}

QzView qz_fixed(double value, int64_t digits, const QzSite *site) {
    if (digits < 0 || digits > MOST_FIXED_DIGITS) {
        QzNumberText number;
        qz_error_raise(site, QZ_MESSAGE(RUN_FIXED_DIGITS, qz_int_text(&number, digits)));
    }
    if (isnan(value)) return qz_string_from_c("nan");
    char text[DBL_MAX_10_EXP + MOST_FIXED_DIGITS + 8];
    uint64_t scaled = 0;
    if (scale_exactly(fabs(value), (int)digits, &scaled)) {
        const char *start = put_with_places(text + sizeof text, scaled, (int)digits, signbit(value));
        return qz_string_new(start, (size_t)(text + sizeof text - start));
    }
    locale_t previous = qz_enter_plain_locale();
    int size = snprintf(text, sizeof text, "%.*f", (int)digits, value);
    qz_leave_plain_locale(previous);
    return qz_string_new(text, (size_t)size);
}
