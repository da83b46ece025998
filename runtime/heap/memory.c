#include "runtime/heap/memory.h"

#include "runtime/calls.h"
#include "runtime/context.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>

enum {
    LEAST_BETWEEN_COLLECTIONS = 3500 << 10, // The heap grows by doubling, and this lets it rest at 4 MiB.
    ROOMY_HEAP_LIMIT = 192 << 20, // A smaller heap grows to three times what is live in it, a larger one to twice.
    REFILL_SIZE = 4096,           // About what the collector hands over at once.
    ANCHORS = LEAST_BETWEEN_COLLECTIONS / REFILL_SIZE,
    HUGE_PAGE_SIZE = 2 << 20,
    LARGE_CAP = 8 * LEAST_BETWEEN_COLLECTIONS,
};

// The collector belongs to the process, and so does this. Its lock guards the lists.
static struct {
    pthread_key_t thread_key;
    GC_push_other_roots_proc push_stacks;
    void (*pause_thread)(int signal, siginfo_t *details, void *context);
    QzHeap *heaps;
    QzRoots *suspended_stacks;
    bool stress;
    size_t heap_size;
    _Atomic size_t untouched; // The size of a part that the heap has just grown by.
    _Atomic(void *) anchors[ANCHORS];
    _Atomic size_t next_anchor;
} collector;

static pthread_once_t collector_started = PTHREAD_ONCE_INIT;

// Roots -------------------------------------------------------------------------------------------------------------

// The lazy GC_push_all would abort if there were more blocks than its mark stack holds.
static void push_blocks(const QzRoots *roots) {
    for (; roots; roots = roots->next) GC_push_all_eager(roots->start, (char *)roots->start + roots->size);
}

// The collector would not follow the links of objects that it does not scan.
static void mark_byte_lists(const QzHeap *heap) {
    for (size_t i = 0; i < QZ_FREE_LISTS; i++)
        for (void **object = heap->byte_lists[i]; object; object = *object) GC_set_mark_bit(object);
}

static void push_roots(void) {
    for (QzHeap *heap = collector.heaps; heap; heap = heap->next) {
        GC_push_all_eager(heap->free_lists, heap->free_lists + QZ_FREE_LISTS);
        mark_byte_lists(heap);
        push_blocks(heap->roots);
    }
    push_blocks(collector.suspended_stacks);
    GC_push_all_eager((void *)collector.anchors, (void *)(collector.anchors + ANCHORS));
    collector.push_stacks();
}

void *qz_heap_add_roots(QzHeap *heap, void *start, size_t size) {
    QzRoots *roots = calloc(1, sizeof *roots + (start ? 0 : size));
    if (!roots) return NULL;
    *roots = (QzRoots){start ? start : roots + 1, size, heap->roots};
    if (heap->joined) GC_alloc_lock();
    heap->roots = roots;
    if (heap->joined) GC_alloc_unlock();
    return roots->start;
}

void qz_heap_release(QzHeap *heap) {
    if (heap->joined) {
        GC_alloc_lock();
        *heap->link = heap->next;
        if (heap->next) heap->next->link = heap->link;
        GC_alloc_unlock();
    }
    while (heap->roots) {
        QzRoots *roots = heap->roots;
        heap->roots = roots->next;
        free(roots);
    }
}

// Starting, and threads ---------------------------------------------------------------------------------------------

static void note_growth(GC_word heap_size) {
    collector.untouched = heap_size - collector.heap_size;
    collector.heap_size = heap_size;
    GC_set_free_space_divisor(heap_size < ROOMY_HEAP_LIMIT ? 1 : 2);
}

static void detach_thread(void *unused) {
    (void)unused;
    qz_thread.attached = false;
    GC_unregister_my_thread();
}

// The collector scans a paused thread from where it stands to the end of its stack, so it must not find one in a host's
// handler on an alternate stack. Blocked and raised again, the signal comes back once that handler has returned.
static void pause_on_own_stack(int signal, siginfo_t *details, void *context) {
    stack_t alternate;
    if (sigaltstack(NULL, &alternate) == 0 && (alternate.ss_flags & SS_ONSTACK)) {
        sigaddset(&((ucontext_t *)context)->uc_sigmask, signal);
        (void)raise(signal);
    } else {
        collector.pause_thread(signal, details, context);
    }
}

static void wrap_pause_handler(void) {
    struct sigaction action;
    if (sigaction(GC_get_suspend_signal(), NULL, &action) != 0 || !(action.sa_flags & SA_SIGINFO)) return;
    collector.pause_thread = action.sa_sigaction;
    action.sa_sigaction = pause_on_own_stack;
    sigaction(GC_get_suspend_signal(), &action, NULL);
}

static void start_collector(void) {
    const char *stress = getenv("QZ_GC_STRESS");
    collector.stress = stress && strcmp(stress, "1") == 0;
    pthread_key_create(&collector.thread_key, detach_thread);

    GC_set_all_interior_pointers(0); // They would cost every object a byte, and so a 16-byte cell 16 more.
    GC_set_no_dls(1);
    GC_set_dont_precollect(1);
    GC_set_markers_count(1);
    GC_set_warn_proc(GC_ignore_warn_proc);
    GC_set_max_retries(1); // Collect once more before giving NULL, which `checked` turns into an error.
    GC_set_min_bytes_allocd(LEAST_BETWEEN_COLLECTIONS);
    GC_set_free_space_divisor(1);
    GC_set_suspend_signal(SIGRTMIN + 6); // A host is likelier to have its own use for SIGPWR and SIGXCPU.
    GC_set_thr_restart_signal(SIGRTMIN + 5);
    GC_set_stackbottom(NULL, &(struct GC_stack_base){.mem_base = qz_thread.stack.high});
    GC_init();
    wrap_pause_handler();

    for (size_t tag = 1; tag <= QZ_TAG_MASK; tag++) GC_register_displacement(tag);
    GC_set_on_heap_resize(note_growth);
    collector.push_stacks = GC_get_push_other_roots();
    GC_set_push_other_roots(push_roots);
    GC_allow_register_threads();
}

void qz_memory_attach_thread(void) {
    pthread_once(&collector_started, start_collector);

    sigset_t signals; // A host's worker threads often block them all.
    sigemptyset(&signals);
    sigaddset(&signals, GC_get_suspend_signal());
    sigaddset(&signals, GC_get_thr_restart_signal());
    pthread_sigmask(SIG_UNBLOCK, &signals, NULL);

    GC_register_my_thread(&(struct GC_stack_base){.mem_base = qz_thread.stack.high});
    pthread_setspecific(collector.thread_key, &collector);
    qz_thread.attached = true;
}

void qz_memory_begin_switch(void *stack_high) {
    GC_alloc_lock();
    GC_set_stackbottom(NULL, &(struct GC_stack_base){.mem_base = stack_high});
}

void qz_memory_end_switch(QzRoots *suspended) {
    QzRoots **link = &collector.suspended_stacks;
    while (*link && *link != suspended) link = &(*link)->next;
    if (suspended->size)
        *link = suspended;
    else if (*link)
        *link = suspended->next;
    GC_alloc_unlock();
}

static void join(QzHeap *heap) {
    if (!qz_thread.attached) qz_memory_attach_thread();
    GC_alloc_lock();
    heap->next = collector.heaps;
    heap->link = &collector.heaps;
    if (heap->next) heap->next->link = &heap->next;
    collector.heaps = heap;
    heap->joined = true;
    GC_alloc_unlock();
}

// The cap, and stress -----------------------------------------------------------------------------------------------

void qz_memory_collect(void) {
    if (qz_thread.attached) GC_gcollect();
}

QzObject qz_memory_object_at(void *address) {
    QzObject object = {.start = GC_base(address)};
    if (object.start) object.scanned = GC_get_kind_and_size(object.start, &object.size) != GC_I_PTRFREE;
    return object;
}

// A large heap that has one owner is all its own, near enough, and a census of it would take as much memory again.
static size_t bytes_reached(const QzHeap *heap, size_t in_use, size_t enough) {
    GC_alloc_lock();
    bool sole_owner = collector.heaps == heap && !heap->next;
    size_t bytes = sole_owner && enough >= LARGE_CAP ? in_use : qz_heap_census(heap, collector.heaps, enough);
    GC_alloc_unlock();
    return bytes;
}

// In whole blocks, garbage and other runs' data included.
static size_t bytes_in_use(void) {
    GC_word size = 0;
    GC_word unused = 0;
    GC_get_heap_usage_safe(&size, &unused, NULL, NULL, NULL);
    return size - unused;
}

// Each way of telling what the run holds is dearer and closer than the one before. Gives the bytes that are left.
static size_t check_cap(const QzHeap *heap, size_t cap, size_t wanted) {
    if (wanted > cap) qz_fail_heap_cap(cap);
    size_t allowed = cap - wanted;
    size_t held = bytes_in_use();
    if (held > allowed && held / 16 < cap + LEAST_BETWEEN_COLLECTIONS) {
        GC_gcollect();
        held = bytes_in_use();
    }
    if (held > allowed) held = bytes_reached(heap, held, allowed);
    if (held > allowed) qz_fail_heap_cap(cap);
    return allowed - held + cap / 16; // The slack keeps a run that lives at its cap from doing nothing but count.
}

// Collects at every allocation at first, and slowly less often, so that long tests still end.
static size_t collect_under_stress(QzHeap *heap) {
    GC_gcollect();
    size_t stack = (size_t)(qz_thread.stack.high - (char *)__builtin_frame_address(0));
    size_t early = heap->stress_collections++;
    return early < 256 ? 0 : early + (bytes_in_use() + stack) / 64;
}

__attribute__((cold, noinline)) static void renew_credit(QzRun *run, size_t wanted) {
    QzHeap *heap = &run->heap;
    heap->credit = 0;
    if (!heap->joined) join(heap);
    size_t credit = collector.stress ? collect_under_stress(heap) : INT64_MAX;
    if (run->settings.max_heap) {
        size_t left = check_cap(heap, run->settings.max_heap, wanted);
        if (left < credit) credit = left;
    }
    heap->credit = (int64_t)credit;
}

// Allocating --------------------------------------------------------------------------------------------------------

static void charge(size_t size) {
    QzRun *run = qz_thread.run;
    run->heap.credit -= (int64_t)size;
    if (run->heap.credit <= 0) renew_credit(run, size);
}

// Huge pages spare the kernel most of its faults. The collector does not say where the heap has grown, but the object
// that it grew for lies at the start. If that guess is ever wrong, the advice does no harm.
__attribute__((cold, noinline)) static void advise_huge_pages(char *object) {
    size_t size = atomic_exchange(&collector.untouched, 0);
    if (size >= HUGE_PAGE_SIZE) madvise(object - (uintptr_t)object % (size_t)getpagesize(), size, MADV_HUGEPAGE);
}

static void *checked(void *object) {
    if (!object) qz_fail_out_of_memory();
    if (atomic_load_explicit(&collector.untouched, memory_order_relaxed)) advise_huge_pages(object);
    return object;
}

static void *take(void **list) {
    void **object = *list;
    *list = *object;
    atomic_signal_fence(memory_order_seq_cst); // Another thread may stop this one here, and collect.
    *object = NULL;
    return object;
}

// The collector takes a wholly dead block apart, only to set it up again a moment later, which costs as much as filling
// it. With one object kept alive, each of the latest blocks is merely swept.
static void anchor(void *object) {
    size_t index = atomic_load_explicit(&collector.next_anchor, memory_order_relaxed);
    atomic_store_explicit(&collector.next_anchor, (index + 1) % ANCHORS, memory_order_relaxed);
    atomic_store_explicit(&collector.anchors[index], object, memory_order_relaxed);
}

__attribute__((noinline)) static void *refill(void **list, size_t size, int kind) {
    charge(size);
    if (collector.stress) return checked(GC_malloc_kind(size, kind)); // So that every allocation comes here.
    charge(REFILL_SIZE - size);
    GC_generic_malloc_many(size, kind, list);
    if (*(void **)checked(*list)) anchor(take(list));
    return take(list);
}

void *qz_refill(uint64_t granules) {
    return refill(&qz_thread.run->state->free_lists[granules], granules * QZ_GRANULE, GC_I_NORMAL);
}

__attribute__((noinline)) static void *allocate_large(size_t size, int kind) {
    charge(size);
    return checked(GC_malloc_kind(size, kind));
}

static inline void *allocate(void **lists, size_t size, int kind) {
    size_t granules = size ? (size + QZ_GRANULE - 1) / QZ_GRANULE : 1;
    if (granules >= QZ_FREE_LISTS) return allocate_large(size, kind);
    return lists[granules] ? take(&lists[granules]) : refill(&lists[granules], granules * QZ_GRANULE, kind);
}

void *qz_allocate(uint64_t size) {
    return allocate(qz_thread.run->heap.free_lists, size, GC_I_NORMAL);
}

void *qz_allocate_at(uint64_t size, const QzSite *site) {
    qz_thread.run->state->site = site;
    return qz_allocate(size);
}

void *qz_allocate_bytes(size_t size) {
    QzHeap *heap = &qz_thread.run->heap;
    if (!heap->joined && size < sizeof heap->starter - heap->starter_used) {
        void *bytes = heap->starter + heap->starter_used;
        heap->starter_used += qz_usable_size(size) + 1;
        return bytes;
    }
    return allocate(heap->byte_lists, size, GC_I_PTRFREE);
}

void *qz_allocate_items(size_t size, bool has_pointers) {
    return has_pointers ? qz_allocate(size) : qz_allocate_bytes(size);
}
