// Gives number tokens their values.
#include "front/syntax/parser.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

// Gives false if the digits come to more than `limit`.
static bool read_digits(Text digits, uint64_t base, uint64_t limit, uint64_t *value) {
    for (size_t i = 0; i < digits.size; i++) {
        char c = digits.bytes[i];
        if (c == '_') continue;
        uint64_t digit = (uint64_t)(c <= '9' ? c - '0' : (c | ('a' - 'A')) - 'a' + 10);
        if (*value > (limit - digit) / base) return false;
        *value = *value * base + digit;
    }
    return true;
}

int64_t parser_integer(Parser *p, Token token, bool negative, uint32_t bits) {
    Text digits = token.text;
    bool is_hex = digits.size > 2 && (digits.bytes[1] == 'x' || digits.bytes[1] == 'X');
    if (is_hex) digits = (Text){digits.bytes + 2, digits.size - 2};
    uint64_t largest = (UINT64_C(1) << (bits - 1)) - 1;
    uint64_t value = 0;
    if (read_digits(digits, is_hex ? 16 : 10, is_hex ? 2 * largest + 1 : largest + negative, &value)) {
        if (negative) value = 0 - value;
        return bits == 32 ? (int32_t)value : (int64_t)value;
    }
    parser_report_with(
        p, token.span, MESSAGE(MSG_INTEGER_TOO_LARGE, text_number(p->arena, bits)),
        MESSAGE(MSG_INTEGER_RANGE, text_format(p->arena, "-%" PRIu64, largest + 1), text_number(p->arena, largest)));
    return 0;
}

// The exponent after an `e`. One that is absurdly far out is cut down to one that has the same effect.
static int64_t read_exponent(Text text) {
    const uint64_t far_out = 1000000000;
    size_t sign = text.bytes[0] == '-' || text.bytes[0] == '+';
    uint64_t value = 0;
    if (!read_digits((Text){text.bytes + sign, text.size - sign}, 10, far_out, &value)) value = far_out;
    return text.bytes[0] == '-' ? -(int64_t)value : (int64_t)value;
}

// strtod takes its decimal point from the host's locale, so it is given the number without one: 1.25 as 125e-2.
double parser_float(Parser *p, Token token) {
    Buffer plain = {.arena = p->arena};
    int64_t exponent = 0;
    bool in_fraction = false;
    for (size_t i = 0; i < token.text.size; i++) {
        char c = token.text.bytes[i];
        if (c == 'e' || c == 'E') {
            exponent += read_exponent((Text){token.text.bytes + i + 1, token.text.size - i - 1});
            break;
        }
        in_fraction |= c == '.';
        if (c == '.' || c == '_') continue;
        buffer_add_byte(&plain, c);
        exponent -= in_fraction;
    }
    buffer_format(&plain, "e%" PRId64, exponent);
    double value = strtod(buffer_text(&plain).bytes, NULL);
    if (!isinf(value)) return value;
    parser_report(p, token.span, MESSAGE(MSG_FLOAT_TOO_LARGE));
    return 0;
}
