/* The files that the program reads back: the JSON of a study and of a census, and the record of an
 * unfinished run. */
#include "engine/files/census/rows.h"
#include "engine/files/resume/checkpoint.h"
#include "engine/files/study/table.h"

#include <unistd.h>

static output out, sink;
static char path[PATH_BYTES];

static void remove_file(void) {
    unlink(path);
}

/* Only small codes are opened, as a large one would take the fuzzer's time in making its matrices.
 */
static void read_census(void) {
    bchmin_error error;
    census_rows rows = {0};
    bchmin_options *options = bchmin_options_new();
    bchmin_census *census = NULL;
    bchmin_options_set(options, "threads", "1", NULL);
    bchmin_options_set(options, "m", "5", NULL);
    if (load_census(&rows, path, &error) == BCHMIN_OK &&
        open_census(rows.row, options, &census, &error) == BCHMIN_OK &&
        bchmin_census_restore(census, &rows.row->part, 1, &error) == BCHMIN_OK &&
        record_census(rows.row, census, true, &error) == BCHMIN_OK)
        print_census_json(&sink, &(census_rows){rows.row, 1});
    bchmin_census_free(census);
    bchmin_options_free(options);
    free_rows(&rows);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bchmin_error error;
    if (!*path) {
        snprintf(out.path, sizeof out.path, "fuzz-%d", (int)getpid());
        output_name(&out, ".resume", path);
        atexit(remove_file);
        output_init(&sink, NULL, NULL, &error);
    }
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(data, 1, size, file) != size || fclose(file))
        abort();
    checkpoint record;
    bool found;
    checkpoint_load(&record, &out, &found, &error);
    read_census();
    static study_table table;
    if (merge_studies(&table, (const char *[]){path}, 1, &error) == BCHMIN_OK) {
        for (const char **as = (const char *[]){"table", "csv", "json", NULL}; *as; as++) {
            print_study_row(&sink, &table, *as, 0);
            print_study_end(&sink, &table, *as, &error);
        }
        print_plot(&sink, &table);
    }
    return 0;
}
