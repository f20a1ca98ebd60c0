#include "tests/core/workbooks.h"

#include <zip.h>

#include "tests/support.h"

static void add_part(zip_t *archive, const char *name, const char *xml) {
    CHECK(zip_file_add(archive, name, zip_source_buffer(archive, xml, strlen(xml), 0), 0) >= 0);
}

void write_workbook(const char *path, const char *sheet, const char *strings, const char *second_sheet) {
    zip_t *archive = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    add_part(archive, "xl/workbook.xml",
             FORMAT("<workbook xmlns:r='r'><sheets><sheet name='Loop' r:id='a'/>%s</sheets></workbook>",
                    second_sheet ? "<sheet name='Notes' r:id='b'/>" : ""));
    add_part(archive, "xl/_rels/workbook.xml.rels",
             "<Relationships><Relationship Id='a' Target='one.xml'/><Relationship Id='b' "
             "Target='/xl/two.xml'/></Relationships>");
    add_part(archive, "xl/one.xml", FORMAT("<worksheet>%s</worksheet>", sheet));
    add_part(archive, "xl/two.xml", FORMAT("<worksheet>%s</worksheet>", second_sheet ? second_sheet : ""));
    add_part(archive, "xl/sharedStrings.xml", FORMAT("<sst>%s</sst>", strings));
    add_part(archive, "xl/styles.xml",
             "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='0.0&quot; ms&quot;'/></numFmts>"
             "<cellXfs><xf numFmtId='0'/><xf numFmtId='9'/><xf numFmtId='21'/><xf "
             "numFmtId='164'/></cellXfs></styleSheet>");
    CHECK(zip_close(archive) == 0);
}

#define HEADER(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define TABLE "<sheetData><row>" HEADER("x") "</row><row><c><v>1.234</v></c></row></sheetData>"

TEST(formats_and_merged_cells_are_understood) {
    write_workbook("t.xlsx",
                   "<sheetData><row>" HEADER("D") HEADER("Cw (%)") HEADER("clock") HEADER("t") HEADER(
                       "typed") "</row>"
                                "<row><c><v>12.7</v></c><c s='1'><v>7.0000000000000007E-2</v></c><c "
                                "s='2'><v>0.5</v></c><c s='3'><v>2.5</v></c>" HEADER(
                                    "0,25") "</row>"
                                            "<row><c r='B3' s='1'><v>0.4</v></c><c "
                                            "r='D3'><f>1+1</f></c></row></sheetData><mergeCells><mergeCell "
                                            "ref='A2:A3'/></mergeCells>",
                   "", NULL);
    Run run = shell("corrfit gen --data t.xlsx");
    CHECK_TEXT(run.out, "D,Cw (%),clock,t,typed\n12.7,7,12:00:00,2.5,0.25\n12.7,40,,\"#NOVALUE!\",\n");
    CHECK_HAS(run.err, "saved without their values");
}

TEST(a_sheet_must_be_chosen_only_among_several_with_numbers) {
    write_workbook("one.xlsx", TABLE, "", "<sheetData><row>" HEADER("remarks") "</row></sheetData>");
    CHECK_TEXT(shell("corrfit gen --data one.xlsx").out, "x\n1.234\n");
    write_workbook("two.xlsx", TABLE, "", "<sheetData><row><c><v>5</v></c></row></sheetData>");
    CHECK_HAS(refusal("gen --data two.xlsx"), "--sheet: 'Loop' or 'Notes'");
    CHECK_TEXT(shell("corrfit gen --data two.xlsx --sheet notes").out, "col1\n5\n");
    CHECK_TEXT(shell("corrfit gen --data two.xlsx --sheet 1").out, "x\n1.234\n");
    CHECK_HAS(refusal("gen --data two.xlsx --sheet Lop"), "its sheets are 'Loop' and 'Notes'");
}

TEST(damaged_and_foreign_workbooks_are_refused) {
    write_workbook("t.xlsx", "<sheetData><row><c t='s'><v>9</v></c></row></sheetData>", "", NULL);
    CHECK_HAS(refusal("gen --data t.xlsx"), "damaged");
    shell("head -c 300 t.xlsx >cut.xlsx");
    CHECK_HAS(refusal("gen --data cut.xlsx"), "damaged");
    zip_t *archive = zip_open("t.ods", ZIP_CREATE, NULL);
    add_part(archive, "content.xml", "<document/>");
    zip_close(archive);
    CHECK_HAS(refusal("gen --data t.ods"), "save it as .xlsx or CSV");
}

TEST(a_part_that_unpacks_beyond_the_limit_is_refused) {
    write_workbook("t.xlsx", TABLE, "", NULL);
    char bytes[4096];
    FILE *file = fopen("t.xlsx", "rb");
    size_t size = file ? fread(bytes, 1, sizeof bytes, file) : 0;
    CHECK(file && fclose(file) == 0);
    /* The top byte of the unpacked size, in the first entry of the central directory. */
    char *entry = memmem(bytes, size, "PK\1\2", 4);
    if (CHECK(entry != NULL) && entry)
        entry[27] = 0x7F;
    write_bytes("t.xlsx", bytes, size);
    CHECK_HAS(refusal("gen --data t.xlsx"), "more than the limit of 1024 MiB");
}
