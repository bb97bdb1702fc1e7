/* count: the size of the family where a formula gives one, and else the code's total by a census.
 */
#include "engine/api/options.h"
#include "engine/files/census/rows.h"

#include <math.h>

typedef struct {
    bchmin_task *task;
    bchmin_options options;
    bchmin_code *code;
    bchmin_census *census;
    bool classes; /* they are asked for, in place of the words */
    char name[BCHMIN_NAME_BYTES];
} counting;

static void report_family(const counting *c, const bchmin_count *count) {
    if (count->is_total) {
        task_note(c->task, "this is the code's total: %s; %s", count->evidence, c->name);
        return;
    }
    char distance[32];
    snprintf(distance, sizeof distance, "%" PRIu64 "%s", c->code->d,
             c->code->even ? " --even" : "");
    task_warn(c->task,
              "warning: this counts only the Kasami-Lin family, and is a lower bound: %s; %s. "
              "'bchmin census -m %u -d %s' counts the whole code, or says how long that would take",
              count->evidence, c->name, c->code->field.m, distance);
}

static bchmin_status report_census(const counting *c, bchmin_count *count, bchmin_error *error) {
    const bchmin_census_result *result = bchmin_census_result_of(c->census);
    if (same(result->status, "partial"))
        return FAIL(error, BCHMIN_INCOMPLETE,
                    "a shard counts only a part of the words; leave out --shard, or take each "
                    "shard's census and merge them");
    if (!*result->words)
        return FAIL(error, BCHMIN_INCOMPLETE,
                    "the estimate found no word, and gives only the upper end %s", result->high);
    *count = (bchmin_count){.is_total = same(result->status, "exact")};
    snprintf(count->words, sizeof count->words, "%s", result->words);
    snprintf(count->classes, sizeof count->classes, "%s", result->classes);
    snprintf(count->evidence, sizeof count->evidence, "%s", result->evidence);
    if (*result->high)
        task_warn(c->task, "warning: this is an estimate of a total from %.150s to %.150s; %s",
                  result->low, result->high, c->name);
    else if (count->is_total)
        task_note(c->task, "this is the code's total: %s; %s", result->evidence, c->name);
    else
        task_note(c->task,
                  "this is probably the code's total: a census misses any one orbit with a chance "
                  "of %.3g; %s",
                  result->miss, c->name);
    if (same(result->words, "0"))
        task_note(c->task, "'bchmin census' with the same code finds its true minimum weight");
    return BCHMIN_OK;
}

static bchmin_status count_by_census(counting *c, bchmin_count *count, bchmin_error *error) {
    if (c->classes && (is_shortened(c->code) || c->options.estimate))
        return REFUSE(error, "%s has no classes of translates; leave out --translates",
                      c->options.estimate ? "an estimate" : "a shortened code");
    if ((c->options.code.weight = c->code->word.weight) > BCHMIN_MAX_EXPANDED)
        return FAIL(error, BCHMIN_INCOMPLETE,
                    "no formula counts these words, and they are too heavy for a census");
    TRY(bchmin_census_new(&c->options, &c->census, error));
    const bchmin_status status = drive_census(c->task, c->census, INFINITY, error);
    task_end_progress(c->task);
    if (status == BCHMIN_OK || status == BCHMIN_INCOMPLETE)
        task_show_census(c->task, c->census);
    if (status == BCHMIN_INCOMPLETE && !bchmin_census_get(c->census, BCHMIN_FINISHED))
        set_message(error, "no formula counts these words, and %.470s", error->message);
    TRY(status);
    return report_census(c, count, error);
}

static bchmin_status count_words(counting *c, bchmin_count *count, bchmin_error *error) {
    TRY(code_with_distance(&c->options.code, &c->code, error));
    bchmin_code_name(c->code, c->name);
    if (c->classes && c->code->even)
        return REFUSE(
            error, "the even-weight subcode has no classes of translates; leave out --translates");
    /* There may be no formula for this length, or no word of the family at this distance. */
    if (bchmin_code_count(c->code, count, NULL) != BCHMIN_OK || same(count->words, "0"))
        return count_by_census(c, count, error);
    report_family(c, count);
    return BCHMIN_OK;
}

bchmin_status bchmin_task_count(bchmin_task *task, const bchmin_options *options,
                                bchmin_count *count, bchmin_error *error) {
    counting c = {
        .task = task, .options = *options, .classes = options->translates == TRANSLATES_ONE};
    const bchmin_status status = count_words(&c, count, task_begin(task, error));
    bchmin_census_free(c.census);
    bchmin_code_free(c.code);
    return task_leave(task, status);
}
