// A shop whose prices are set by a script that it does not trust. It runs pricing.quetzal, or the file that you name.
#include <qzllvm.h>

#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
    const char *name;
    int64_t cents;
} Item;

static Item catalogue[] = {{"tea", 450}, {"mug", 1200}, {NULL, 0}};

// The script calls this as `list_price(item)`.
static QzStatus list_price(QzScript *script, const QzVariant *arguments, QzVariant *result, void *items) {
    for (const Item *item = items; item->name; item++) {
        if (strcmp(item->name, arguments[0].string.bytes) != 0) continue;
        *result = qz_int(item->cents);
        return QZ_OK;
    }
    return qz_script_raise(script, "we do not sell that");
}

static void show_output(const char *bytes, size_t size, void *data) {
    (void)data;
    printf("  (script) %.*s", (int)size, bytes);
}

static void show_quote(QzScript *script, const char *item, int count) {
    QzVariant arguments[] = {qz_string(item), qz_int(count)};
    QzVariant total;
    if (qz_script_call(script, "quote", arguments, 2, &total, 1) == QZ_OK) {
        printf("%d x %s: %" PRId64 " cents\n", count, item, total.integer);
    } else {
        const QzDiagnostic *error = qz_script_error(script);
        printf("%d x %s: %s (line %" PRIu32 ")\n", count, item, error->message, error->line);
    }
}

// A plain C function is the quickest way to call in a loop.
static QzStatus show_postage(QzScript *script) {
    QzCFunction function;
    QzStatus status = qz_script_function(script, "postage", "int(float, bool)", &function);
    if (status != QZ_OK) return status;
    int64_t (*postage)(double, bool) = (int64_t (*)(double, bool))function;
    for (int kilos = 1; kilos <= 3; kilos++)
        printf("%d kg: %" PRId64 ", or %" PRId64 " express\n", kilos, postage(kilos, false), postage(kilos, true));
    return qz_script_function_status(script);
}

static QzScript *rules;

static void on_alarm(int signal) {
    (void)signal;
    qz_script_interrupt(rules);
    alarm(1); // In case another call hangs too.
}

int main(int argc, char **argv) {
    rules = qz_script_new(&(QzOptions){
        .no_files = true,
        .no_environment = true,
        .no_imports = true,
        .no_extern = true,
        .max_heap = 16 << 20,
        .interruptible = true,
        .output = show_output,
    });
    QzStatus status = qz_script_offer(rules, "list_price", "int(string)", list_price, catalogue);
    if (status == QZ_OK) status = qz_script_compile_file(rules, argc > 1 ? argv[1] : "pricing.quetzal");
    if (status == QZ_OK) {
        signal(SIGALRM, on_alarm);
        alarm(5);
        show_quote(rules, "tea", 2);
        show_quote(rules, "sofa", 1);
        show_quote(rules, "mug", 12);
        status = show_postage(rules);
        alarm(0);
    }
    if (status != QZ_OK) fputs(qz_script_report(rules), stderr);
    qz_script_free(rules);
    return status != QZ_OK;
}
