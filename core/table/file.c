#include "core/table/file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "core/table/table.h"

/* Reading takes about this many times the size of a file. */
enum { MEMORY_PER_BYTE = 6 };

static bool read_all(Job *job, FILE *file, const char *source, Text *bytes) {
    struct stat status;
    if (fstat(fileno(file), &status) == 0 &&
        !job_reserve(job, MEMORY_PER_BYTE * (double)status.st_size, source))
        return false;
    char buffer[1 << 16];
    size_t since_newline = 0;
    for (size_t size; (size = fread(buffer, 1, sizeof buffer, file));) {
        text_add_bytes(bytes, buffer, size);
        since_newline = memchr(buffer, '\n', size) || memchr(buffer, '\r', size) ? 0 : since_newline + size;
        if (since_newline > 4 * (size_t)LONGEST_LINE)
            return FAIL(job, "%s has a line longer than the limit of %d MiB; is this a table?", source,
                        LONGEST_LINE >> 20);
        if (!job_reserve(job, MEMORY_PER_BYTE * (double)bytes->length, source))
            return false;
    }
    return !ferror(file) || FAIL(job, "cannot read %s: %s", source, strerror(errno));
}

const char *file_source(Pool *pool, const char *path) {
    return same_text(path, "-") ? "standard input" : printable(pool, path);
}

bool file_read(Job *job, const char *path, Text *bytes) {
    const char *source = file_source(job->pool, path);
    FILE *file = same_text(path, "-") ? stdin : fopen(path, "rb");
    if (!file)
        return FAIL(job, "cannot open %s: %s", source, strerror(errno));
    bool done = read_all(job, file, source, bytes);
    if (file != stdin)
        fclose(file);
    return done;
}
