#include "core/pool.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Each allocation is a malloc of its own, linked in a ring, so that sanitizers see its bounds. */
typedef struct Link {
    alignas(max_align_t) struct Link *previous;
    struct Link *next;
} Link;

struct Pool {
    Link among_siblings;
    Link allocations;
    Link children;
};

static void ring_start(Link *ring) {
    ring->previous = ring->next = ring;
}

static void ring_insert(Link *ring, Link *link) {
    link->previous = ring;
    link->next = ring->next;
    ring->next->previous = link;
    ring->next = link;
}

static void ring_remove(const Link *link) {
    link->previous->next = link->next;
    link->next->previous = link->previous;
}

static void *checked(void *memory) {
    if (!memory)
        abort();
    return memory;
}

static size_t bytes_with_link(size_t count, size_t size) {
    if (size && count > (PTRDIFF_MAX - sizeof(Link)) / size)
        abort();
    return sizeof(Link) + count * size;
}

Pool *pool_new(Pool *parent) {
    Pool *pool = checked(malloc(sizeof *pool));
    ring_start(&pool->among_siblings);
    ring_start(&pool->allocations);
    ring_start(&pool->children);
    if (parent)
        ring_insert(&parent->children, &pool->among_siblings);
    return pool;
}

void pool_free(Pool *pool) {
    if (!pool)
        return;
    for (Link *child = pool->children.next, *next; child != &pool->children; child = next) {
        next = child->next;
        pool_free((Pool *)child);
    }
    for (Link *link = pool->allocations.next, *next; link != &pool->allocations; link = next) {
        next = link->next;
        free(link);
    }
    ring_remove(&pool->among_siblings);
    free(pool);
}

/* A fault on a large page costs far less than those on the 512 small ones that it replaces. */
static void prefer_large_pages(char *memory, size_t bytes) {
    enum { LARGE_PAGE = 2 << 20 };
    size_t skipped = -(uintptr_t)memory % LARGE_PAGE;
    if (bytes >= skipped + LARGE_PAGE)
        madvise(memory + skipped, (bytes - skipped) / LARGE_PAGE * LARGE_PAGE, MADV_HUGEPAGE);
}

void *pool_alloc(Pool *pool, size_t count, size_t size) {
    Link *link = checked(calloc(1, bytes_with_link(count, size)));
    prefer_large_pages((char *)link, count * size);
    ring_insert(&pool->allocations, link);
    return link + 1;
}

double *pool_numbers(Pool *pool, size_t count) {
    enum { LINE = 64 };
    double *numbers = NEW(pool, double, count + LINE / sizeof(double));
    return numbers + -(uintptr_t)numbers % LINE / sizeof(double);
}

void *pool_resize(Pool *pool, void *memory, size_t count, size_t size) {
    Link *link = memory ? (Link *)memory - 1 : NULL;
    if (link)
        ring_remove(link);
    link = checked(realloc(link, bytes_with_link(count, size)));
    ring_insert(&pool->allocations, link);
    return link + 1;
}

void *pool_copy(Pool *pool, const void *memory, size_t count, size_t size) {
    void *copy = pool_resize(pool, NULL, count, size);
    return count ? memcpy(copy, memory, count * size) : copy;
}

void *pool_make_room(Pool *pool, void *items, size_t count, size_t size) {
    /* The capacity is the next power of two, so it need not be stored. */
    if (items && (count & (count - 1)))
        return items;
    return pool_resize(pool, items, count ? 2 * count : 1, size);
}

char *pool_string(Pool *pool, const char *start, size_t length) {
    char *copy = pool_alloc(pool, length + 1, 1);
    return length ? memcpy(copy, start, length) : copy;
}

char *pool_vprintf(Pool *pool, const char *format, va_list arguments) {
    char *printed = NULL;
    int length = vasprintf(&printed, format, arguments);
    if (length < 0)
        abort();
    char *text = pool_string(pool, printed, (size_t)length);
    free(printed);
    return text;
}

char *pool_printf(Pool *pool, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = pool_vprintf(pool, format, arguments);
    va_end(arguments);
    return text;
}
