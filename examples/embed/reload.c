// A game that replaces its script while it runs, and keeps the script's variables.
#include <qzllvm.h>
#include <stdio.h>
#include <stdlib.h>

static void require(QzScript *script, QzStatus status) {
    if (status == QZ_OK) return;
    (void)fputs(qz_script_report(script), stderr);
    exit(EXIT_FAILURE);
}

static QzScript *load(const char *path) {
    QzScript *script = qz_script_new(NULL);
    require(script, qz_script_allow_changes(script));
    require(script, qz_script_limit_time(script, 5));
    require(script, qz_script_compile_file(script, path));
    return script;
}

// A variable keeps its new first value if the old script lacks it, or if the old value no longer fits its type.
static void move_state(QzScript *from, QzScript *to) {
    const QzName *name = NULL;
    for (size_t i = 0; (name = qz_script_name(to, i)); i++) {
        if (name->is_procedure || name->is_constant) continue;
        QzVariant value;
        bool is_kept = qz_script_get(from, name->name, &value) == QZ_OK &&
                       qz_value_export(from, value, &value) == QZ_OK && qz_script_set(to, name->name, value) == QZ_OK;
        printf("%s `%s`\n", is_kept ? "kept" : "reset", name->name);
    }
}

static void spawn(QzScript *script, const char *name, double x) {
    QzVariant fields[] = {qz_string("name"), qz_string(name), qz_string("x"), qz_float(x)};
    QzVariant unit = qz_pairs(fields, 4);
    require(script, qz_script_invoke(script, "spawn", &unit, 1, NULL));
}

static void play_frame(QzScript *script) {
    QzVariant units;
    require(script, qz_script_invoke(script, "step", NULL, 0, &units));
    require(script, qz_value_open(script, units, &units));
    for (size_t i = 0; i < units.data.count; i++) {
        QzVariant name;
        QzVariant x;
        require(script, qz_value_get(script, units.data.items[i], qz_string("name"), &name));
        require(script, qz_value_get(script, units.data.items[i], qz_string("x"), &x));
        printf("  %s is at %g\n", name.string.bytes, x.real);
    }
}

int main(void) {
    QzScript *first = load("walk.quetzal");
    spawn(first, "the unicorn", 0);
    spawn(first, "the llama", 10);
    play_frame(first);

    QzScript *second = load("gallop.quetzal");
    move_state(first, second);
    qz_script_free(first);
    play_frame(second);
    qz_script_free(second);
}
