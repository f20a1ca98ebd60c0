#include "core/cell.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "core/hash.h"
#include "core/number.h"

#define TEXT_TAG UINT64_C(0x7FFA000000000000)
#define MISSING_TAG UINT64_C(0x7FF9000000000000)
#define TAG_MASK UINT64_C(0xFFFF000000000000)

struct Labels {
    Pool *pool;
    Strings texts;
    size_t *slots; /* open addressing; a slot holds an index plus one */
    size_t slot_count;
};

static double from_bits(uint64_t bits) {
    double cell;
    memcpy(&cell, &bits, sizeof cell);
    return cell;
}

Labels *labels_new(Pool *pool) {
    Labels *labels = NEW(pool, Labels, 1);
    labels->pool = pool;
    return labels;
}

static size_t *slot_for(const Labels *labels, const char *text, size_t length) {
    for (size_t at = hash_bytes(text, length);; at++) {
        size_t *slot = &labels->slots[at & (labels->slot_count - 1)];
        if (!*slot)
            return slot;
        const char *held = labels->texts.items[*slot - 1];
        if (strncmp(held, text, length) == 0 && strnlen(held, length + 1) == length)
            return slot;
    }
}

static uint64_t intern(Labels *labels, const char *text, size_t length) {
    if (2 * labels->texts.count >= labels->slot_count) {
        labels->slot_count = larger(64, 4 * labels->slot_count);
        labels->slots = NEW(labels->pool, size_t, labels->slot_count);
        for (size_t i = 0; i < labels->texts.count; i++)
            *slot_for(labels, labels->texts.items[i], strlen(labels->texts.items[i])) = i + 1;
    }
    size_t *slot = slot_for(labels, text, length);
    if (!*slot) {
        PUSH(labels->pool, labels->texts, pool_string(labels->pool, text, length));
        *slot = labels->texts.count;
    }
    return *slot - 1;
}

Labels *labels_copy(Pool *pool, const Labels *labels) {
    Labels *copy = labels_new(pool);
    for (size_t i = 0; i < labels->texts.count; i++)
        intern(copy, labels->texts.items[i], strlen(labels->texts.items[i]));
    return copy;
}

double cell_of_text(Labels *labels, const char *text, size_t length) {
    return from_bits(TEXT_TAG | intern(labels, text, length));
}

double cell_of_missing(Labels *labels, const char *marker, size_t length) {
    return from_bits(MISSING_TAG | intern(labels, marker, length));
}

bool cell_is_text(double cell) {
    return (bits_of(cell) & TAG_MASK) == TEXT_TAG;
}

bool cell_is_missing(double cell) {
    return (bits_of(cell) & TAG_MASK) == MISSING_TAG;
}

const char *cell_text(const Labels *labels, double cell) {
    if (!cell_is_text(cell) && !cell_is_missing(cell))
        return "";
    return labels->texts.items[bits_of(cell) & ~TAG_MASK];
}

bool cell_same(double a, double b) {
    return a == b || bits_of(a) == bits_of(b);
}

const char *cell_label(Pool *pool, const Labels *labels, double cell) {
    return isnan(cell) ? cell_text(labels, cell) : pool_printf(pool, "%s", number_text(cell, ALL_DIGITS).text);
}
