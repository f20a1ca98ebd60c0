#ifndef TESTS_CORE_WORKBOOKS_H
#define TESTS_CORE_WORKBOOKS_H

/* The XML inside the first sheet, the shared strings and a second sheet, which may be NULL.
 * Styles 1, 2 and 3 show a percentage, a time and a number with a unit. */
void write_workbook(const char *path, const char *sheet, const char *strings, const char *second_sheet);

#endif
