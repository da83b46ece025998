// A fleet of drones that fetch and deliver parcels, keep clear of each other and recharge: structs inside structs,
// changed in place by small procedures.
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { FLEET = 4000, TICKS = 700, COLUMNS = 100 };
static const double cell_size = 4.0, extent = COLUMNS * 4.0, top_speed = 3.0, dt = 0.25;

typedef struct { double x, y; } Vec;
typedef struct { Vec position, velocity; } Body;
typedef struct { double charge; int64_t cycles; } Battery;
typedef struct { Vec from, to; double weight; int64_t age; } Parcel;
typedef struct { int64_t delivered, waited; double distance; } Record;
typedef enum { IDLE, FETCHING, CARRYING, RETURNING, CHARGING } Task;
typedef struct { Body body; Vec home; Battery battery; Task task; int ticks_left; Parcel *parcel; Record record; } Drone;
typedef struct { int *items, count, room; } Cell;
typedef struct { Drone *drones; Cell *cells; Vec wind; int64_t near_misses; } World;

static int64_t seed = 9;

static double next_random(void) {
    seed = (seed * 1103515245 + 12345) & 0x7fffffff;
    return (double)(seed >> 8) / 8388608.0;
}

static Vec plus(Vec a, Vec b) { return (Vec){a.x + b.x, a.y + b.y}; }
static Vec minus(Vec a, Vec b) { return (Vec){a.x - b.x, a.y - b.y}; }
static Vec times(Vec a, double k) { return (Vec){a.x * k, a.y * k}; }
static double square(Vec a) { return a.x * a.x + a.y * a.y; }
static double length(Vec a) { return sqrt(square(a)); }
static void add(Vec *a, Vec b) { a->x += b.x, a->y += b.y; }

static void limit(Vec *a, double most) {
    double size = length(*a);
    if (size > most) a->x *= most / size, a->y *= most / size;
}

static Vec somewhere_near(Vec centre, double reach) {
    double x = next_random(), y = next_random();
    return (Vec){centre.x + (x - 0.5) * reach, centre.y + (y - 0.5) * reach};
}

static int column(double coordinate) {
    int n = coordinate / cell_size;
    return n < 1 ? 1 : n > COLUMNS - 2 ? COLUMNS - 2 : n;
}

static void fill(Cell *cells, const Drone *drones) {
    for (int i = 0; i < COLUMNS * COLUMNS; i++) cells[i].count = 0;
    for (int i = 0; i < FLEET; i++) {
        Cell *cell = &cells[column(drones[i].body.position.y) * COLUMNS + column(drones[i].body.position.x)];
        if (cell->count == cell->room) cell->items = realloc(cell->items, (cell->room = cell->room * 2 + 4) * sizeof(int));
        cell->items[cell->count++] = i;
    }
}

static Vec avoidance(World *world, int me) {
    Vec here = world->drones[me].body.position, force = {0, 0};
    int centre = column(here.y) * COLUMNS + column(here.x);
    for (int row = -1; row < 2; row++)
        for (int cell = centre + row * COLUMNS - 1; cell < centre + row * COLUMNS + 2; cell++)
            for (int i = 0; i < world->cells[cell].count; i++) {
                int other = world->cells[cell].items[i];
                Vec away = minus(here, world->drones[other].body.position);
                if (other == me || square(away) > 9.0) continue;
                add(&force, times(away, 0.5 / (square(away) + 0.1)));
                if (square(away) < 0.25) world->near_misses++;
            }
    return force;
}

static void drain(Battery *battery, double amount) { battery->charge = battery->charge < amount ? 0 : battery->charge - amount; }

// Flies for one tick, and tells whether the drone has arrived.
static bool fly(World *world, int me, Vec target, double load) {
    Drone *drone = &world->drones[me];
    Body *body = &drone->body;
    Vec wanted = minus(target, body->position);
    limit(&wanted, top_speed);
    Vec thrust = plus(minus(wanted, body->velocity), avoidance(world, me));
    limit(&thrust, 2.0);
    add(&body->velocity, times(thrust, dt / (1.0 + load)));
    Vec step = times(plus(body->velocity, world->wind), dt);
    add(&body->position, step);
    drone->record.distance += length(step);
    drain(&drone->battery, 0.1 + length(thrust) * 0.1);
    return square(minus(target, body->position)) < 2.0;
}

static void deliver(Drone *drone) {
    drone->record.delivered++;
    drone->record.waited += drone->parcel->age;
    free(drone->parcel);
    drone->parcel = NULL;
    drone->task = drone->battery.charge < 50.0 ? RETURNING : IDLE;
}

static void act(World *world, int me) {
    Drone *drone = &world->drones[me];
    if (drone->parcel) drone->parcel->age++;
    switch (drone->task) {
    case RETURNING:
        if (fly(world, me, drone->home, 0.0)) drone->task = CHARGING, drone->ticks_left = 20;
        break;
    case CHARGING:
        if (drone->ticks_left-- == 0) drone->battery = (Battery){100.0, drone->battery.cycles + 1}, drone->task = IDLE;
        break;
    case IDLE:
        drone->parcel = calloc(1, sizeof(Parcel));
        drone->parcel->from = somewhere_near(drone->home, 40.0);
        drone->parcel->to = somewhere_near(drone->home, 60.0);
        drone->parcel->weight = next_random();
        drone->task = FETCHING;
        break;
    case FETCHING:
        if (fly(world, me, drone->parcel->from, 0.0)) drone->task = CARRYING;
        break;
    case CARRYING:
        if (fly(world, me, drone->parcel->to, drone->parcel->weight)) deliver(drone);
        break;
    }
}

int main(void) {
    World world = {calloc(FLEET, sizeof(Drone)), calloc(COLUMNS * COLUMNS, sizeof(Cell))};
    for (Drone *drone = world.drones; drone < world.drones + FLEET; drone++) {
        drone->home = somewhere_near((Vec){extent / 2.0, extent / 2.0}, extent - 80.0);
        drone->body.position = somewhere_near(drone->home, 2.0);
        drone->battery.charge = 60.0 + next_random() * 40.0;
    }
    for (int tick = 0; tick < TICKS; tick++) {
        world.wind = somewhere_near(times(world.wind, 0.9), 0.2);
        fill(world.cells, world.drones);
        for (int me = 0; me < FLEET; me++) act(&world, me);
    }
    Record total = {0};
    int64_t cycles = 0;
    for (Drone *drone = world.drones; drone < world.drones + FLEET; drone++) {
        total.delivered += drone->record.delivered;
        total.waited += drone->record.waited;
        total.distance += drone->record.distance;
        cycles += drone->battery.cycles;
    }
    printf("%ld %ld %.3f %ld %ld\n", total.delivered, total.waited, total.distance, cycles, world.near_misses);
}
