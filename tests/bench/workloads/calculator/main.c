// Text as a parser sees it: writes random sums, and reads them back character by character, by recursive descent.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    char *bytes;
    int64_t length, room;
} Text;

typedef struct {
    Text text;
    int64_t at;
} Reader;

static int64_t state = 1;

static int64_t next_random(int64_t bound) {
    state = state * 48271 % 2147483647;
    return state % bound;
}

static void append(Text *out, char byte) {
    if (out->length == out->room) out->bytes = realloc(out->bytes, out->room = 2 * out->room + 16);
    out->bytes[out->length++] = byte;
}

static void append_number(Text *out, int64_t number) {
    if (number >= 10) append_number(out, number / 10);
    append(out, (char)('0' + number % 10));
}

static void write_sum(Text *out, int depth) {
    if (depth == 0 || next_random(8) == 0) {
        append_number(out, next_random(1000));
        return;
    }
    char operator = "+-*"[next_random(3)];
    append(out, '(');
    write_sum(out, depth - 1);
    append(out, ' ');
    append(out, operator);
    append(out, ' ');
    write_sum(out, depth - 1);
    append(out, ')');
}

static char peek(Reader *reader) {
    while (reader->at < reader->text.length && reader->text.bytes[reader->at] == ' ') reader->at++;
    return reader->at < reader->text.length ? reader->text.bytes[reader->at] : 0;
}

static int64_t value(Reader *reader) {
    if (peek(reader) != '(') {
        int64_t number = 0;
        for (; peek(reader) >= '0' && peek(reader) <= '9'; reader->at++) number = number * 10 + peek(reader) - '0';
        return number;
    }
    reader->at++;
    int64_t left = value(reader);
    char operator = peek(reader);
    reader->at++;
    int64_t right = value(reader);
    reader->at++;
    return operator == '+' ? left + right : operator == '-' ? left - right : left * right % 10007;
}

int main(void) {
    int64_t total = 0;
    for (int round = 0; round < 4000; round++) {
        Text text = {0};
        write_sum(&text, 12);
        for (int pass = 0; pass < 4; pass++) total += value(&(Reader){text, 0}) + text.length;
        free(text.bytes);
    }
    printf("%" PRId64 "\n", total);
}
