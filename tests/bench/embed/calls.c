// Times a call from C into a script, and one from a script out to C, beside the same through LuaJIT's C API.
//
// Each figure is the least of several rounds, in the thread's own processor time. The Lua side takes the quickest way
// that still catches errors: the function stays on Lua's stack, and is called by lua_pcall.
#include <lauxlib.h>
#include <lualib.h>
#include <qzllvm.h>

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { CALLS = 500000, LIST_CALLS = 2000, LENGTH = 1000, ROUNDS = 21 };

// In each, `add` adds two numbers, and `drive(n)` has the host's `host_add` add 1 to a total n times.
// `same` gives back what it is given, and so do its twins for the other types.
static const char lua_source[] = "function add(a, b) return a + b end\n"
                                 "function same(value) return value end\n"
                                 "local host_add = host_add\n"
                                 "function drive(n) local t = 0; for i = 1, n do t = host_add(t, 1) end; return t end";
static const char quetzal_source[] =
    "edition 2; proc add(a int, b int) int { return a + b; }\n"
    "struct Unit { name string, x int, y int, alive bool }\n"
    "proc same(s string) string { return s; }\n"
    "proc same_list(xs [int]) [int] { return xs; }\n"
    "proc same_struct(unit Unit) Unit { return unit; }\n"
    "proc drive(n int) int { var t = 0; for i in 0..n { t = host_add(t, 1); } return t; }";
static const char qalo_source[] = "let add = fn(a, b) { a + b };\n"
                                  "let same = fn(x) { x }; let same_list = same; let same_struct = same;\n"
                                  "let go = fn(n, t) { if n == 0 { t } else { go(n - 1, host_add(t, 1)) } };\n"
                                  "let drive = fn(n) { go(n, 0) };";

static void require(bool condition, const char *problem) {
    if (condition) return;
    (void)fprintf(stderr, "%s\n", problem);
    exit(EXIT_FAILURE);
}

// LuaJIT ------------------------------------------------------------------------------------------------------------

static int add_for_lua(lua_State *lua) {
    lua_pushinteger(lua, luaL_checkinteger(lua, 1) + luaL_checkinteger(lua, 2));
    return 1;
}

static lua_State *new_lua(void) {
    lua_State *lua = luaL_newstate();
    luaL_openlibs(lua);
    lua_register(lua, "host_add", add_for_lua);
    require(luaL_dostring(lua, lua_source) == 0, "the Lua source failed");
    lua_getglobal(lua, "add");
    return lua;
}

static int64_t call_lua(lua_State *lua, int64_t a, int64_t b) {
    lua_pushinteger(lua, a);
    lua_pushinteger(lua, b);
    require(lua_pcall(lua, 2, 1, 0) == 0, "a Lua call failed");
    int64_t result = lua_tointeger(lua, -1);
    lua_pop(lua, 1);
    return result;
}

static int64_t lua_by_name(void *lua) {
    int64_t total = 0;
    for (int i = 0; i < CALLS; i++) {
        lua_getglobal(lua, "add");
        total = call_lua(lua, total, 1);
    }
    return total;
}

static int64_t lua_by_handle(void *lua) {
    int64_t total = 0;
    for (int i = 0; i < CALLS; i++) {
        lua_pushvalue(lua, 1);
        total = call_lua(lua, total, 1);
    }
    return total;
}

static int64_t lua_outward(void *lua) {
    lua_getglobal(lua, "drive");
    return call_lua(lua, CALLS, 0);
}

static void pass_through_lua(lua_State *lua) {
    require(lua_pcall(lua, 1, 1, 0) == 0, "a Lua call failed");
}

static int64_t lua_string(void *lua) {
    int64_t total = 0;
    for (int i = 0; i < CALLS; i++) {
        lua_getglobal(lua, "same");
        lua_pushstring(lua, "a unicorn");
        pass_through_lua(lua);
        total += lua_tostring(lua, -1)[0] == 'a';
        lua_pop(lua, 1);
    }
    return total;
}

static int64_t lua_list(void *lua) {
    int64_t total = 0;
    for (int i = 0; i < LIST_CALLS; i++) {
        lua_getglobal(lua, "same");
        lua_createtable(lua, LENGTH, 0);
        for (int n = 0; n < LENGTH; n++) {
            lua_pushinteger(lua, n);
            lua_rawseti(lua, -2, n + 1);
        }
        pass_through_lua(lua);
        int64_t sum = 0;
        for (int n = 0; n < LENGTH; n++) {
            lua_rawgeti(lua, -1, n + 1);
            sum += lua_tointeger(lua, -1);
            lua_pop(lua, 1);
        }
        lua_pop(lua, 1);
        total += sum == LENGTH * (LENGTH - 1) / 2;
    }
    return total;
}

static int64_t lua_struct(void *lua) {
    int64_t total = 0;
    for (int i = 0; i < CALLS; i++) {
        lua_getglobal(lua, "same");
        lua_createtable(lua, 0, 4);
        lua_pushstring(lua, "a unicorn");
        lua_setfield(lua, -2, "name");
        lua_pushinteger(lua, i);
        lua_setfield(lua, -2, "x");
        lua_pushinteger(lua, 2);
        lua_setfield(lua, -2, "y");
        lua_pushboolean(lua, true);
        lua_setfield(lua, -2, "alive");
        pass_through_lua(lua);
        lua_getfield(lua, -1, "name");
        lua_getfield(lua, -2, "x");
        lua_getfield(lua, -3, "y");
        lua_getfield(lua, -4, "alive");
        total += lua_tostring(lua, -4)[0] == 'a' && lua_tointeger(lua, -3) == i && lua_tointeger(lua, -2) == 2 &&
                 lua_toboolean(lua, -1);
        lua_pop(lua, 5);
    }
    return total;
}

// qzllvm ------------------------------------------------------------------------------------------------------------

static QzStatus add_for_script(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data) {
    (void)script, (void)data;
    *result = qz_int(arguments[0].integer + arguments[1].integer);
    return QZ_OK;
}

static QzScript *new_script(const char *name, const char *source) {
    QzScript *script = qz_script_new(NULL);
    qz_script_offer(script, "host_add", "int(int, int)", add_for_script, NULL);
    if (qz_script_compile(script, name, source) != QZ_OK) require(false, qz_script_report(script));
    return script;
}

static int64_t script_by_name(void *script) {
    QzVariant result = qz_int(0);
    for (int i = 0; i < CALLS; i++) {
        QzVariant arguments[] = {qz_int(result.integer), qz_int(1)};
        require(qz_script_call(script, "add", arguments, 2, &result, 1) == QZ_OK, "a call failed");
    }
    return result.integer;
}

static int64_t script_by_handle(void *script) {
    QzProcedure *add = NULL;
    qz_script_find(script, "add", &add);
    QzVariant result = qz_int(0);
    for (int i = 0; i < CALLS; i++) {
        QzVariant arguments[] = {qz_int(result.integer), qz_int(1)};
        require(qz_procedure_call(add, arguments, 2, &result, 1) == QZ_OK, "a call failed");
    }
    return result.integer;
}

static int64_t script_by_pointer(void *script) {
    QzCFunction function = NULL;
    require(qz_script_function(script, "add", "int(int, int)", &function) == QZ_OK, "there is no function");
    int64_t total = 0;
    for (int i = 0; i < CALLS; i++) total = ((int64_t (*)(int64_t, int64_t))function)(total, 1);
    return total;
}

static int64_t script_outward(void *script) {
    QzVariant count = qz_int(CALLS);
    QzVariant result;
    require(qz_script_call(script, "drive", &count, 1, &result, 1) == QZ_OK, "a call failed");
    return result.integer;
}

static int64_t script_string(void *script) {
    int64_t total = 0;
    for (int i = 0; i < CALLS; i++) {
        QzVariant text = qz_string("a unicorn");
        require(qz_script_call(script, "same", &text, 1, &text, 1) == QZ_OK, "a call failed");
        total += text.string.bytes[0] == 'a';
    }
    return total;
}

static const QzVariant *pass_through_script(QzScript *script, const char *name, QzVariant value) {
    require(qz_script_invoke(script, name, &value, 1, &value) == QZ_OK && qz_value_open(script, value, &value) == QZ_OK,
            "a call failed");
    return value.data.items;
}

static int64_t script_list(void *script) {
    int64_t total = 0;
    for (int i = 0; i < LIST_CALLS; i++) {
        QzVariant numbers[LENGTH];
        for (int n = 0; n < LENGTH; n++) numbers[n] = qz_int(n);
        const QzVariant *items = pass_through_script(script, "same_list", qz_items(numbers, LENGTH));
        int64_t sum = 0;
        for (int n = 0; n < LENGTH; n++) sum += items[n].integer;
        total += sum == LENGTH * (LENGTH - 1) / 2;
    }
    return total;
}

static int64_t script_struct(void *script) {
    int64_t total = 0;
    for (int i = 0; i < CALLS; i++) {
        QzVariant unit[] = {qz_string("name"), qz_string("a unicorn"), qz_string("x"), qz_int(i), qz_string("y"),
                            qz_int(2),         qz_string("alive"),     qz_bool(true)};
        const QzVariant *pairs = pass_through_script(script, "same_struct", qz_pairs(unit, 8));
        total += pairs[1].string.bytes[0] == 'a' && pairs[3].integer == i && pairs[5].integer == 2 && pairs[7].boolean;
    }
    return total;
}

// Timing ------------------------------------------------------------------------------------------------------------

typedef int64_t Workload(void *subject);

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

// The subjects take turns, so that a busy machine slows all alike. The last is LuaJIT.
static void compare(const char *title, int calls, Workload *ours, Workload *theirs, void *const subjects[3]) {
    double least[3] = {0};
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < 3; i++) {
            double start = now();
            require((i == 2 ? theirs : ours)(subjects[i]) == calls, "a wrong total");
            double time = (now() - start) / (double)calls;
            if (round == 0 || time < least[i]) least[i] = time;
        }
    }
    printf("%-34s %8.1f %8.1f %8.1f\n", title, least[0], least[1], least[2]);
}

int main(void) {
    void *subjects[] = {new_script("a.quetzal", quetzal_source), new_script("a.ql", qalo_source), new_lua()};
    printf("%-34s %8s %8s %8s\n", "nanoseconds a call", "Quetzal", "Qalo", "LuaJIT");
    compare("into the script, by name", CALLS, script_by_name, lua_by_name, subjects);
    compare("into the script, by handle", CALLS, script_by_handle, lua_by_handle, subjects);
    compare("into the script, as a C function", CALLS, script_by_pointer, lua_by_handle, subjects);
    compare("out to the host", CALLS, script_outward, lua_outward, subjects);
    compare("a string, in and out", CALLS, script_string, lua_string, subjects);
    compare("1,000 numbers, in and out", LIST_CALLS, script_list, lua_list, subjects);
    compare("a struct of 4 fields, in and out", CALLS, script_struct, lua_struct, subjects);
    qz_script_free(subjects[0]);
    qz_script_free(subjects[1]);
    lua_close(subjects[2]);
}
