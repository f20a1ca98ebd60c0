#include "fit/groups.h"

#include "core/cell.h"
#include "core/hash.h"
#include "core/text.h"

/* Labels such as 1.1 and 1.10 stay apart. */
static double key_cell(const Rows *rows, const Sample *sample, const Node *column, size_t row) {
    const double *spelling = rows_describe(rows, column)->spelling;
    double cell = spelling ? spelling[sample_origin(sample, row)] : sample->columns[column->index][row];
    return cell == 0 ? 0 : cell;
}

static Group group_of(Pool *pool, const Rows *rows, Nodes by, const double *key) {
    Text label = text_new(pool);
    for (size_t i = 0; i < by.count; i++)
        text_addf(&label, "%s%s = %s", i ? ", " : "", by.items[i]->name,
                  printable(pool, cell_label(pool, rows->scope.job->labels, key[i])));
    return (Group){COPY(pool, double, key, by.count), label.data, {0}};
}

Groups groups_of(Pool *pool, const Rows *rows, const Sample *sample, Nodes by) {
    Pool *scratch = pool_new(pool);
    Groups groups = {0};
    size_t slot_count = 2 * sample->count + 1,
           *slots = NEW(scratch, size_t, slot_count); /* a group's number, from 1 */
    double *key = NEW(scratch, double, by.count);
    for (size_t row = 0; row < sample->count; row++) {
        uint64_t hash = 0;
        for (size_t i = 0; i < by.count; i++) {
            key[i] = key_cell(rows, sample, by.items[i], row);
            hash = hash_mix(hash, bits_of(key[i]));
        }
        size_t at = hash % slot_count;
        while (slots[at] && memcmp((const void *)groups.items[slots[at] - 1].key, (const void *)key,
                                   by.count * sizeof *key) != 0)
            at = (at + 1) % slot_count;
        if (!slots[at]) {
            PUSH(pool, groups, group_of(pool, rows, by, key));
            slots[at] = groups.count;
        }
        PUSH(pool, groups.items[slots[at] - 1].rows, row);
    }
    pool_free(scratch);
    return groups;
}
