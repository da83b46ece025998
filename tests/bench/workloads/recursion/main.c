// Nothing but calls: Fibonacci, Takeuchi's function and Ackermann's.
#include <inttypes.h>
#include <stdio.h>

static int64_t fibonacci(int64_t n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

static int64_t takeuchi(int64_t x, int64_t y, int64_t z) {
    if (y >= x) return z;
    return takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y));
}

static int64_t ackermann(int64_t m, int64_t n) {
    if (m == 0) return n + 1;
    return n == 0 ? ackermann(m - 1, 1) : ackermann(m - 1, ackermann(m, n - 1));
}

int main(void) {
    printf("%" PRId64 " %" PRId64 " %" PRId64 "\n", fibonacci(40), takeuchi(34, 22, 11), ackermann(3, 10));
}
