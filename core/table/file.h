/* A whole input file in memory. The path "-" is standard input. */
#ifndef CORE_TABLE_FILE_H
#define CORE_TABLE_FILE_H

#include "core/job.h"
#include "core/text.h"

/* What messages call it. */
const char *file_source(Pool *pool, const char *path);
bool file_read(Job *job, const char *path, Text *bytes);

#endif
