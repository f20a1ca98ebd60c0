#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#include "core/cell.h"
#include "core/formula/lexer.h"
#include "core/table/table.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A table is read whole, with usable names, or there is a message. The size picks the options. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const ReadOptions options[8] = {
        {.header_row = "2"}, {.header_row = "0", .decimal = "comma"}, {.delimiter = "space"}};
    Job *job = job_new();
    Table table;
    bool is_read = table_parse(job, "input", pool_string(job->pool, (const char *)data, size), size,
                               &options[size % 8], &table);
    if (is_read != (job->status == STATUS_OK) || (is_read && !table.row_count))
        abort();
    for (size_t i = 0; is_read && i < table.columns.count; i++) {
        const Column *column = &table.columns.items[i];
        for (size_t row = 0; row < table.row_count; row++)
            if (!is_name(column->name) ||
                !(isfinite(column->values[row]) || cell_is_text(column->values[row]) ||
                  cell_is_missing(column->values[row])))
                abort();
    }
    job_free(job);
    return 0;
}
