// Compresses blocks of text with LZ77 and a Huffman code, expands them again, and checks them by CRC-32.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { BLOCK_SIZE = 500000, WINDOW_BITS = 15, WINDOW = 1 << WINDOW_BITS, SHORTEST = 4, LONGEST = 67, WORDS = 3000 };
// A symbol is a byte, or 256 and up for the length of a copy.
enum { SYMBOLS = 256 + LONGEST - SHORTEST + 1, ROOM = 2 * BLOCK_SIZE };

typedef struct { uint8_t *data; int size; } Bytes;
typedef struct { int symbol, distance; } Token;
typedef struct Tree { int symbol; struct Tree *left, *right; } Tree;
typedef struct { uint64_t bits; int length; } Code;
typedef struct { Bytes out; uint64_t pending; int count; } Writer;
typedef struct { Bytes in; int at; uint64_t pending; int count; } Reader;
typedef struct { int64_t items[SYMBOLS]; int count; } Heap;

static uint32_t crc_table[256];
static int64_t seed = 5;

static int next_random(int limit) {
    seed = (seed * 1103515245 + 12345) & 0x7fffffff;
    return (seed >> 8) % limit;
}

static void fail(const char *why) { fprintf(stderr, "error: %s\n", why), exit(1); }

static uint32_t crc32(Bytes b) {
    uint32_t crc = 0xffffffff;
    for (int i = 0; i < b.size; i++) crc = crc_table[(crc ^ b.data[i]) & 0xff] ^ (crc >> 8);
    return ~crc;
}

static Bytes make_word(void) {
    Bytes word = {malloc(10), 2 + next_random(8)};
    for (int i = 0; i < word.size; i++) word.data[i] = 'a' + next_random(next_random(26) + 1);
    return word;
}

static Bytes make_text(const Bytes *words) {
    Bytes text = {malloc(ROOM)};
    while (text.size < BLOCK_SIZE) {
        Bytes word = words[next_random(next_random(WORDS) + 1)];
        for (int i = 0; i < word.size; i++) text.data[text.size++] = word.data[i];
        text.data[text.size++] = next_random(12) == 0 ? '\n' : ' ';
    }
    return text;
}

static void put(Writer *w, uint64_t bits, int length) {
    w->pending |= bits << w->count;
    for (w->count += length; w->count >= 8; w->count -= 8, w->pending >>= 8) w->out.data[w->out.size++] = w->pending;
}

static uint64_t take(Reader *r, int length) {
    for (; r->count < length; r->count += 8) {
        if (r->at == r->in.size) fail("the data ends too soon");
        r->pending |= (uint64_t)r->in.data[r->at++] << r->count;
    }
    uint64_t bits = r->pending & ((1ull << length) - 1);
    r->pending >>= length, r->count -= length;
    return bits;
}

static int hash(const uint8_t *p) { return (p[0] | p[1] << 8 | p[2] << 16 | (uint32_t)p[3] << 24) * 2654435761u >> 17; }

static int common_length(Bytes b, int from, int at) {
    int most = b.size - at < LONGEST ? b.size - at : LONGEST, length = 0;
    while (length < most && b.data[from + length] == b.data[at + length]) length++;
    return length;
}

static int tokenize(Bytes b, Token *tokens) {
    int latest[WINDOW], previous[WINDOW], last = b.size - SHORTEST, count = 0;
    for (int i = 0; i < WINDOW; i++) latest[i] = previous[i] = -1;
    for (int at = 0; at < b.size;) {
        int length = 1, distance = 0, candidate = at <= last ? latest[hash(b.data + at)] : -1;
        for (int tries = 0; tries < 16 && candidate >= 0 && at - candidate < WINDOW; tries++) {
            int common = common_length(b, candidate, at);
            if (common >= SHORTEST && common > length) length = common, distance = at - candidate;
            candidate = previous[candidate % WINDOW];
        }
        tokens[count++] = (Token){distance ? 256 + length - SHORTEST : b.data[at], distance};
        for (int i = at; i < at + length && i <= last; i++) {
            int slot = hash(b.data + i);
            previous[i % WINDOW] = latest[slot], latest[slot] = i;
        }
        at += length;
    }
    return count;
}

static void heap_push(Heap *h, int64_t item) {
    int hole = h->count++;
    for (; hole && item < h->items[(hole - 1) / 2]; hole = (hole - 1) / 2) h->items[hole] = h->items[(hole - 1) / 2];
    h->items[hole] = item;
}

static int64_t heap_pop(Heap *h) {
    int64_t least = h->items[0], last = h->items[--h->count];
    int hole = 0;
    for (int child; (child = 2 * hole + 1) < h->count; hole = child) {
        child += child + 1 < h->count && h->items[child + 1] < h->items[child];
        if (h->items[child] >= last) break;
        h->items[hole] = h->items[child];
    }
    h->items[hole] = last;
    return least;
}

// Of two equal weights the older tree comes first, so that both ends build the same code.
static Tree *build_tree(const int *counts, Tree *trees) {
    Heap lightest = {0};
    int made = 0;
    for (int symbol = 0; symbol < SYMBOLS; symbol++)
        if (counts[symbol]) heap_push(&lightest, (int64_t)counts[symbol] << 16 | made), trees[made++] = (Tree){symbol};
    while (lightest.count > 1) {
        int64_t left = heap_pop(&lightest), right = heap_pop(&lightest);
        heap_push(&lightest, ((left >> 16) + (right >> 16)) << 16 | made);
        trees[made++] = (Tree){0, &trees[left & 0xffff], &trees[right & 0xffff]};
    }
    return &trees[made - 1];
}

static void assign(const Tree *tree, Code code, Code *codes) {
    if (!tree->left) {
        codes[tree->symbol] = code;
        return;
    }
    assign(tree->left, (Code){code.bits, code.length + 1}, codes);
    assign(tree->right, (Code){code.bits | 1ull << code.length, code.length + 1}, codes);
}

static Bytes compress(Bytes b) {
    Token *tokens = malloc(b.size * sizeof *tokens);
    int count = tokenize(b, tokens), counts[SYMBOLS] = {0};
    for (int i = 0; i < count; i++) counts[tokens[i].symbol]++;
    Tree trees[2 * SYMBOLS];
    Code codes[SYMBOLS];
    assign(build_tree(counts, trees), (Code){0}, codes);
    Writer w = {{malloc(ROOM)}};
    put(&w, crc32(b), 32);
    for (int i = 0; i < SYMBOLS; i++) put(&w, counts[i], 24);
    for (int i = 0; i < count; i++) {
        put(&w, codes[tokens[i].symbol].bits, codes[tokens[i].symbol].length);
        if (tokens[i].distance) put(&w, tokens[i].distance, WINDOW_BITS);
    }
    put(&w, 0, 7);
    free(tokens);
    return w.out;
}

static Bytes expand(Bytes packed) {
    Reader r = {packed};
    uint32_t crc = take(&r, 32);
    int counts[SYMBOLS], total = 0;
    for (int i = 0; i < SYMBOLS; i++) total += counts[i] = take(&r, 24);
    Tree trees[2 * SYMBOLS], *root = build_tree(counts, trees);
    Bytes b = {malloc(ROOM)};
    while (total--) {
        Tree *tree = root;
        while (tree->left) tree = take(&r, 1) ? tree->right : tree->left;
        if (tree->symbol < 256) {
            b.data[b.size++] = tree->symbol;
            continue;
        }
        int from = b.size - take(&r, WINDOW_BITS);
        for (int i = 0, length = tree->symbol - 256 + SHORTEST; i < length; i++) b.data[b.size++] = b.data[from + i];
    }
    if (crc32(b) != crc) fail("the checksum is wrong");
    return b;
}

int main(void) {
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t crc = byte;
        for (int i = 0; i < 8; i++) crc = crc & 1 ? 0xedb88320 ^ (crc >> 1) : crc >> 1;
        crc_table[byte] = crc;
    }
    static Bytes words[WORDS];
    for (int i = 0; i < WORDS; i++) words[i] = make_word();
    int64_t before = 0, after = 0, check = 0;
    for (int i = 0; i < 24; i++) {
        Bytes text = make_text(words), packed = compress(text), again = expand(packed);
        before += again.size, after += packed.size, check ^= crc32(packed);
        free(text.data), free(packed.data), free(again.data);
    }
    printf("%ld %ld %ld\n", before, after, check);
}
