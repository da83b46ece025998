// The modules `files`, `process` and `time` inside a host: its guards, its descriptors and its signals.
#include "fixture.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static char folder[] = "/tmp/qzllvm-world-XXXXXX";

static int enter_folder(void **state) {
    (void)state;
    setenv("TZ", "XXX-2", 1);
    setenv("SECRET", "42", 1);
    return !mkdtemp(folder) || chdir(folder) != 0 || mkfifo("pipe", 0600) != 0;
}

static int leave_folder(void **state) {
    (void)state;
    unlink("log");
    unlink("pipe");
    return rmdir(folder);
}

// Its `f` gives what the body returns, or the message of its error.
static QzScript *script_of(QzOptions options, const char *body) {
    char source[1024];
    (void)snprintf(source, sizeof source,
                   "edition 2; import files; import process; import time;\n"
                   "proc body() string! { %s }\n"
                   "proc f() string { return body() catch why { return why; }; }",
                   body);
    options.locale = "en";
    options.unoptimised = true;
    return compile_with(&options, "a.quetzal", source);
}

static void assert_gives(QzOptions options, const char *body, const char *expected) {
    QzScript *script = script_of(options, body);
    assert_text(call(script, "f", NO_VALUES), QZ_STRING, expected);
    qz_script_free(script);
}

static int open_descriptors(void) {
    int count = 0;
    for (int descriptor = 0; descriptor < 256; descriptor++) count += fcntl(descriptor, F_GETFD) >= 0;
    return count;
}

static void no_files_closes_every_way_to_them(void **state) {
    (void)state;
    static const char *const calls[] = {
        "files.read_text(\"log\")",
        "files.write_text(\"log\", \"\")",
        "files.replace_text(\"log\", \"\")",
        "files.open(\"/dev/stdin\")",
        "files.create(\"log\")",
        "files.stdin().read_line()",
        "files.stdin().read(1)",
        "files.stdin().read_all()",
        "files.info(\".\")",
        "files.list(\".\")",
        "files.make_folder(\"log\")",
        "files.make_temporary_folder()",
        "files.make_link(\"log\", \"a\")",
        "files.read_link(\"log\")",
        "files.current_folder()",
        "files.set_permissions(\"log\", 0)",
        "files.rename(\"log\", \"a\")",
        "files.remove(\"log\")",
        "files.remove_all(\"log\")",
        "process.run([\"true\"])",
        "process.call([\"true\"])",
    };
    for (size_t i = 0; i < COUNT(calls); i++) {
        char body[256];
        (void)snprintf(body, sizeof body, "%s?; return \"allowed\";", calls[i]);
        QzScript *script = script_of((QzOptions){.no_files = true}, body);
        assert_contains(call(script, "f", NO_VALUES).string.bytes, "does not allow it");
        qz_script_free(script);
    }
    assert_int_equal(access("log", F_OK), -1);

    Output output = {""};
    assert_gives((QzOptions){.no_files = true, .output = collect, .output_data = &output},
                 "files.stdout().write(files.name(\"a/b\"))?; return str(files.exists(\".\"));", "false");
    assert_string_equal(output.text, "b");
}

static void no_environment_hides_it_from_children_and_clocks(void **state) {
    (void)state;
    const char *body = "return process.output([\"sh\", \"-c\", \"printf [$SECRET]\"])? + str(time.now().offset);";
    assert_gives((QzOptions){0}, body, "[42]7200");
    assert_gives((QzOptions){.no_environment = true}, body, "[]0");
}

static void no_extern_forbids_process_and_no_imports_forbids_none(void **state) {
    (void)state;
    QzScript *script = qz_script_new(&(QzOptions){.no_extern = true, .locale = "en"});
    assert_fails(script, qz_script_compile(script, "a.quetzal", "edition 2; import process as p;"), QZ_COMPILE_ERROR,
                 "does not allow `import process`");
    assert_ok(script, qz_script_compile(script, "a.quetzal", "edition 2; import files; import time;"));
    qz_script_free(script);
    assert_gives((QzOptions){.no_imports = true}, "return files.stem(\"a.b\");", "a");
}

static void freeing_a_script_writes_and_closes_its_streams(void **state) {
    (void)state;
    int before = open_descriptors();
    assert_gives((QzOptions){0}, "files.create(\"log\")?.write(\"kept\")?; files.open(\"log\")?; return \"\";", "");
    assert_int_equal(open_descriptors(), before);
    assert_gives((QzOptions){0}, "return files.read_text(\"log\");", "kept");
}

static void a_broken_pipe_is_an_error_and_no_signal(void **state) {
    (void)state;
    (void)signal(SIGPIPE, SIG_DFL);
    assert_gives((QzOptions){0},
                 "let reader = files.open(\"pipe\")?; let writer = files.create(\"pipe\")?; reader.close()?;"
                 "writer.write(\"x\")?; return \"written\";",
                 "cannot write `pipe`: nobody reads from it any more");
    assert_gives((QzOptions){0}, "return str(process.run_with_input([\"true\"], decode(bytes(1 << 20)))?.status);",
                 "0");
}

static volatile sig_atomic_t notices, masked_notices;

// A signal that a write raises arrives as that write returns, under the mask that it ran with.
static void note_mask(int number) {
    (void)number;
    sigset_t mask;
    pthread_sigmask(SIG_BLOCK, NULL, &mask);
    notices++;
    masked_notices += sigismember(&mask, SIGPIPE);
}

static void a_write_leaves_the_signal_mask_alone(void **state) {
    (void)state;
    if (getenv("QZLLVM_SANITIZED")) skip(); // TSan blocks every signal while it runs a handler.
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    sigaction(SIGIO, &(struct sigaction){.sa_handler = note_mask}, NULL);
    fcntl(reader, F_SETOWN_EX, &(struct f_owner_ex){F_OWNER_TID, gettid()});
    fcntl(reader, F_SETFL, O_NONBLOCK | O_ASYNC);
    assert_gives((QzOptions){0}, "files.write_text(\"pipe\", \"x\")?; return \"\";", "");
    close(reader);
    assert_true(notices > 0);
    assert_int_equal(masked_notices, 0);
}

static void reap_all(int number) {
    (void)number;
    int before = errno;
    while (waitpid(-1, NULL, WNOHANG) > 0) continue;
    errno = before;
}

static void a_status_arrives_whatever_the_host_does_with_sigchld(void **state) {
    (void)state;
    void (*const handlers[])(int) = {SIG_IGN, reap_all, SIG_DFL};
    for (size_t i = 0; i < COUNT(handlers); i++) {
        sigaction(SIGCHLD, &(struct sigaction){.sa_handler = handlers[i]}, NULL);
        assert_gives((QzOptions){0}, "return str(process.run([\"sh\", \"-c\", \"exit 7\"])?.status);", "7");
        assert_true(signal(SIGCHLD, SIG_DFL) == handlers[i]);
    }
}

static void *interrupt_soon(void *script) {
    nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
    qz_script_interrupt(script);
    return NULL;
}

static void an_interrupt_ends_each_wait_and_leaves_nothing(void **state) {
    (void)state;
    static const char *const bodies[] = {
        "time.sleep(1e30); return \"\";",
        "return files.read_text(\"pipe\");",
        "files.write_text(\"pipe\", \"\")?; return \"\";",
        "return files.open(\"pipe\")?.read_all();",
        "files.open(\"pipe\")?; files.write_bytes(\"pipe\", bytes(1 << 21))?; return \"\";",
        "return process.output([\"sleep\", \"1000\"]);",
        "return str(process.call([\"sleep\", \"1000\"])?);",
    };
    int before = open_descriptors();
    for (size_t i = 0; i < COUNT(bodies); i++) {
        QzScript *script = script_of((QzOptions){.interruptible = true}, bodies[i]);
        pthread_t thread;
        assert_int_equal(pthread_create(&thread, NULL, interrupt_soon, script), 0);
        assert_fails(script, try_call(script, "f", NO_VALUES), QZ_RUNTIME_ERROR, "interrupted");
        pthread_join(thread, NULL);
        qz_script_free(script);
    }
    assert_int_equal(open_descriptors(), before);
    assert_int_equal(waitpid(-1, NULL, WNOHANG), -1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_files_closes_every_way_to_them),
        cmocka_unit_test(no_environment_hides_it_from_children_and_clocks),
        cmocka_unit_test(no_extern_forbids_process_and_no_imports_forbids_none),
        cmocka_unit_test(freeing_a_script_writes_and_closes_its_streams),
        cmocka_unit_test(a_broken_pipe_is_an_error_and_no_signal),
        cmocka_unit_test(a_write_leaves_the_signal_mask_alone),
        cmocka_unit_test(a_status_arrives_whatever_the_host_does_with_sigchld),
        cmocka_unit_test(an_interrupt_ends_each_wait_and_leaves_nothing),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
