// The smallest host: cc square.c $(pkg-config --cflags --libs qzllvm)
#include <qzllvm.h>
#include <stdio.h>

int main(void) {
    QzScript *script = qz_script_new(NULL);
    const char *source = "edition 2; proc square(n int) int { return n * n; }";
    QzVariant argument = qz_int(12), result;
    if (qz_script_compile(script, "square.quetzal", source) != QZ_OK ||
        qz_script_call(script, "square", &argument, 1, &result, 1) != QZ_OK) {
        fputs(qz_script_report(script), stderr);
    } else {
        printf("%lld\n", (long long)result.integer);
    }
    qz_script_free(script);
}
