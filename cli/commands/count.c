#include "commands.h"

#include <math.h>

static int finish_census(bchmin_census *census, bchmin_error *error) {
    while (!bchmin_census_get(census, BCHMIN_FINISHED)) {
        if (caught_signal())
            return FAIL(error, EXIT_STOPPED, "interrupted");
        TRY(bchmin_census_step(census, error));
        progress_show("jobs", bchmin_census_get(census, BCHMIN_TRIALS),
                      bchmin_census_get(census, BCHMIN_PLANNED));
    }
    return EXIT_OK;
}

static int print_census(const arguments *a, bchmin_census *census, bchmin_error *error) {
    const bool classes = same(flag(a, "translates"), "one");
    const int status = finish_census(census, error);
    const bchmin_error why = *error;
    if (status == EXIT_INCOMPLETE)
        put_message(error, "no formula counts these words, and %.400s%s", why.message,
                    strstr(why.message, "--estimate")
                        ? ""
                        : "; 'bchmin census --estimate' cannot reach them either");
    TRY(status);
    const bchmin_census_result *result = bchmin_census_result_of(census);
    if (classes && !*result->classes)
        return REFUSE(error,
                      "a shortened code has no classes of translates; leave out --translates");
    progress_clear();
    puts(classes ? result->classes : result->words);
    fflush(stdout);
    if (isnan(result->miss))
        note("this is the code's total: %s", result->evidence);
    else
        note("this is probably the code's total: a census misses any one orbit with a chance of "
             "%.3g",
             result->miss);
    if (same(result->words, "0"))
        note("'bchmin census' with the same code finds its true minimum weight");
    return EXIT_OK;
}

static int count_by_census(arguments *a, uint64_t d, bchmin_error *error) {
    bchmin_census *census;
    if (d > BCHMIN_MAX_EXPANDED)
        return FAIL(error, EXIT_INCOMPLETE,
                    "no formula counts these words, and they are too heavy for a census");
    TRY(bchmin_options_set_number(a->options, "weight", d, error));
    TRY(bchmin_census_new(a->options, &census, error));
    const int status = print_census(a, census, error);
    bchmin_census_free(census);
    return status;
}

int run_count(arguments *a, bchmin_error *error) {
    bchmin_code *code;
    bchmin_count count;
    TRY(bchmin_code_new(a->options, &code, error));
    const bchmin_status status = bchmin_code_count(code, &count, error);
    const uint64_t m = bchmin_code_get(code, BCHMIN_M), d = bchmin_code_get(code, BCHMIN_DISTANCE);
    const bool even = bchmin_code_get(code, BCHMIN_EVEN);
    bchmin_code_free(code);
    if (!d)
        return (int)status;
    if (even && same(flag(a, "translates"), "one"))
        return REFUSE(
            error, "the even-weight subcode has no classes of translates; leave out --translates");
    /* The family has no words at this distance, or no formula for this length. */
    if (status != BCHMIN_OK || same(count.words, "0"))
        return count_by_census(a, d, error);
    puts(same(flag(a, "translates"), "one") ? count.classes : count.words);
    fflush(stdout);
    note("this is %s: %s", count.is_total ? "the code's total" : "a lower bound", count.evidence);
    if (!count.is_total)
        note("'bchmin census -m %" PRIu64 " -d %" PRIu64
             "%s' counts the whole code, or says how long that would take",
             m, d, even ? " --even" : "");
    return EXIT_OK;
}
