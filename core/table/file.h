/* A whole input file in memory. The path "-" is standard input. */
#ifndef CORE_TABLE_FILE_H
#define CORE_TABLE_FILE_H

#include "core/job.h"
#include "core/text.h"

/* What messages call it. */
const char *file_source(Pool *pool, const char *path);
bool file_read(Job *job, const char *path, Text *bytes);

/* For a file of our own making; one that is absent adds nothing. */
void file_append(const char *path, Text *bytes);
const char *temporary_directory(void);

#endif
