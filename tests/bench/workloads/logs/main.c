// Writes a day of a web server's log an hour at a time, parses each line, and reports the busiest routes with their
// latencies, the sessions of its clients, and the lines that it could not read.
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum { GET, POST, DELETE } Method;
typedef struct { char *client, *path; Method method; int64_t second, status, size, millis; } Request;
typedef struct { int64_t errors, size, *latencies, count, room; } Route;
typedef struct { int64_t last_seen, sessions, writes; } Client;
typedef struct { char *key; void *value; } Entry;
typedef struct { Entry *entries; size_t count, room; } Table;
typedef struct { Table routes, clients, rejected; int64_t classes[6]; } Report;

enum { LINES_PER_HOUR = 25000, LONGEST_LINE = 128 };
static const char *const sections[] = {"users", "orders", "products", "carts", "reviews", "search", "images", "invoices"};
static const char *const actions[] = {"", "/edit", "/history", "/share", "/export"};
static const char *const methods[] = {"GET", "GET", "GET", "GET", "GET", "POST", "POST", "DELETE"};
static const int statuses[] = {200, 200, 200, 200, 200, 201, 204, 301, 304, 404, 403, 500};
static int64_t seed = 7;

static int next_random(int limit) {
    seed = (seed * 1103515245 + 12345) & 0x7fffffff;
    return (seed >> 8) % limit;
}
#define PICK(xs) xs[next_random(sizeof xs / sizeof *xs)]

static Entry *probe(Table *table, const char *key) {
    uint64_t hash = 14695981039346656037u;
    for (const char *c = key; *c; c++) hash = (hash ^ (unsigned char)*c) * 1099511628211u;
    for (;; hash++) {
        Entry *entry = &table->entries[hash & (table->room - 1)];
        if (!entry->key || !strcmp(entry->key, key)) return entry;
    }
}

// The value of a key, which starts as `size` zeros.
static void *value_of(Table *table, const char *key, size_t size) {
    if (table->count * 2 >= table->room) {
        Table old = *table;
        table->room = old.room ? old.room * 2 : 16;
        table->entries = calloc(table->room, sizeof(Entry));
        for (size_t i = 0; i < old.room; i++)
            if (old.entries[i].key) *probe(table, old.entries[i].key) = old.entries[i];
        free(old.entries);
    }
    Entry *entry = probe(table, key);
    if (!entry->key) *entry = (Entry){strdup(key), calloc(1, size)}, table->count++;
    return entry->value;
}

// Leaves the entries in order at the start of the table, which can then no longer be searched.
static Entry *rank(Table *table, int (*compare)(const void *, const void *)) {
    for (size_t i = 0, count = 0; i < table->room; i++)
        if (table->entries[i].key) table->entries[count++] = table->entries[i];
    qsort(table->entries, table->count, sizeof(Entry), compare);
    return table->entries;
}

static void write_hour(char *text, int hour) {
    for (int i = 0; i < LINES_PER_HOUR; i++) {
        int second = i * 3600 / LINES_PER_HOUR, net = next_random(40), host = next_random(250), fault = next_random(200);
        const char *method = fault == 0 ? "BREW" : PICK(methods), *section = PICK(sections);
        int id = next_random(100000);
        text += sprintf(text, "10.0.%d.%d [%02d:%02d:%02d] %s /%s/%d%s", net, host, hour, second / 60, second % 60, method,
                        section, id, PICK(actions));
        if (next_random(4) == 0) text += sprintf(text, "?page=%d", next_random(20));
        if (fault != 1) {
            int status = PICK(statuses);
            text += sprintf(text, " %d %d", status, next_random(50000));
        }
        text += sprintf(text, " %dms\n", next_random(30) * next_random(30));
    }
}

static bool number(const char *text, char after, int64_t *value) {
    char *end;
    *value = strtol(text, &end, 10);
    return end != text && *end == after;
}

static const char *parse(char *line, Request *request) {
    char *parts[8];
    int count = 0;
    while (line && count < 8) parts[count++] = strsep(&line, " ");
    if (count != 7) return "missing fields";
    if (strlen(parts[1]) != 10 || parts[1][0] != '[') return "bad time";
    int64_t h, m, s;
    if (!number(parts[1] + 1, ':', &h) || !number(parts[1] + 4, ':', &m) || !number(parts[1] + 7, ']', &s)) return "bad number";
    *request = (Request){parts[0], parts[3], .second = h * 3600 + m * 60 + s};
    if (!strcmp(parts[2], "POST")) request->method = POST;
    else if (!strcmp(parts[2], "DELETE")) request->method = DELETE;
    else if (strcmp(parts[2], "GET")) return "unknown method";
    bool good = number(parts[4], 0, &request->status) && number(parts[5], 0, &request->size) &&
                number(parts[6], 'm', &request->millis);
    return good ? NULL : "bad number";
}

// "/users/17/edit?page=2" belongs to "/users/:id/edit".
static void route_of(char *path, char *name) {
    for (char *rest = strsep(&path, "?"); rest;) {
        char *part = strsep(&rest, "/");
        name = stpcpy(name, *part && !part[strspn(part, "0123456789")] ? ":id" : part);
        if (rest) *name++ = '/';
    }
}

static void count_route(Report *report, Request *request) {
    char name[2 * LONGEST_LINE];
    route_of(request->path, name);
    Route *route = value_of(&report->routes, name, sizeof *route);
    if (route->count == route->room) route->latencies = realloc(route->latencies, (route->room = route->room * 2 + 8) * 8);
    route->latencies[route->count++] = request->millis;
    route->size += request->size;
    route->errors += request->status >= 400;
}

static void count_client(Report *report, Request *request) {
    Client *client = value_of(&report->clients, request->client, sizeof *client);
    if (client->sessions && request->method != GET) client->writes++;
    if (!client->sessions || request->second - client->last_seen > 1800) client->sessions++;
    client->last_seen = request->second;
}

static void read_log(Report *report, char *text) {
    while (*text) {
        Request request;
        const char *why = parse(strsep(&text, "\n"), &request);
        if (why) {
            ++*(int64_t *)value_of(&report->rejected, why, sizeof(int64_t));
            continue;
        }
        report->classes[request.status / 100]++;
        count_route(report, &request);
        count_client(report, &request);
    }
}

static int by_value(const void *a, const void *b) { return *(const int64_t *)a - *(const int64_t *)b; }
static int by_key(const void *a, const void *b) { return strcmp(((const Entry *)a)->key, ((const Entry *)b)->key); }
static int by_requests(const void *a, const void *b) {
    const Route *x = ((const Entry *)a)->value, *y = ((const Entry *)b)->value;
    return x->count != y->count ? y->count - x->count : by_key(a, b);
}
static int by_sessions(const void *a, const void *b) {
    const Client *x = ((const Entry *)a)->value, *y = ((const Entry *)b)->value;
    return x->sessions != y->sessions ? y->sessions - x->sessions : by_key(a, b);
}

int main(void) {
    Report report = {0};
    char *text = malloc(LINES_PER_HOUR * LONGEST_LINE);
    for (int hour = 0; hour < 24; hour++) write_hour(text, hour), read_log(&report, text);
    free(text);
    Entry *routes = rank(&report.routes, by_requests), *clients = rank(&report.clients, by_sessions);
    for (int i = 0; i < 10; i++) {
        Route *r = routes[i].value;
        qsort(r->latencies, r->count, sizeof(int64_t), by_value);
        printf("%s %ld %ld %ld %ld %ld\n", routes[i].key, r->count, r->errors, r->size, r->latencies[r->count * 50 / 100],
               r->latencies[r->count * 99 / 100]);
    }
    for (int i = 0; i < 5; i++) {
        Client *client = clients[i].value;
        printf("%s %ld %ld\n", clients[i].key, client->sessions, client->writes);
    }
    for (int class = 2; class < 6; class++) printf("%dxx %ld\n", class, report.classes[class]);
    Entry *rejected = rank(&report.rejected, by_key);
    for (size_t i = 0; i < report.rejected.count; i++) printf("%s: %ld\n", rejected[i].key, *(int64_t *)rejected[i].value);
}
