/* A run is a stretch of records with numbers, between lines of words. */
#ifndef CORE_TABLE_RUN_H
#define CORE_TABLE_RUN_H

#include "core/table/sheet.h"

typedef struct {
    size_t first, end; /* records */
    size_t rows, width, numeric_count;
    bool *is_numeric; /* by column */
    const Record *header, *units;
} Run;

typedef struct {
    Job *job;
    Pool *pool;
    const Sheet *sheet;
    const Record *records;
} Finder;

static inline bool is_numeric(const Run *run, size_t column) {
    return column < run->width && run->is_numeric[column];
}

/* Finds the run's width and numeric columns from its first rows. */
void run_profile(const Finder *finder, Run *run);
/* The number of numeric columns above which the record has words. */
size_t words_over_numbers(const Run *run, const Record *record);
/* Those of them that are spoilt readings, such as <0.1 or 40 kPa. */
size_t readings_over_numbers(const Run *run, const Record *record);

/* "Diameter: 12.7" */
bool is_setting(Census census);
bool has_data(const Record *record);
/* "Mean", "Total:" and the like, in several languages. */
bool is_summary_label(Field field);

#endif
