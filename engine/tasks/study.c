#include "cli/commands/commands.h"

#include "cli/cluster.h"
#include "engine/files/study/table.h"

typedef struct {
    study_table table;
    const char *format;
    output out, plot;
} report;

/* 16, 6:64 or 6:64:2, joined by commas. Bit m - 1 stands for m. */
static bool read_fields(const char *text, uint64_t *fields) {
    for (*fields = 0;; text++) {
        unsigned long part[3] = {0, 0, 1};
        size_t parts = 0;
        for (char *end; parts < 3 && *text >= '0' && *text <= '9';
             text = end + (*end == ':' && end[1]))
            part[parts++] = strtoul(text, &end, 10);
        const unsigned long last = parts > 1 ? part[1] : part[0];
        if (part[0] < 2 || last < part[0] || last > 64 || !part[2] || part[2] > 64)
            return false;
        for (unsigned long m = part[0]; m <= last; m += part[2])
            *fields |= (uint64_t)1 << (m - 1);
        if (*text != ',')
            return !*text;
    }
}

static int read_confidence(const char *text, double *confidence, bchmin_error *error) {
    char *end;
    *confidence = strtod(text, &end);
    if (same(end, "%") || *confidence > 1)
        *confidence /= 100;
    if ((*end && !same(end, "%")) || !(*confidence > 0 && *confidence < 1))
        return REFUSE(error, "--confidence '%.40s' is no level; write it like 0.99 or 99%%", text);
    return EXIT_OK;
}

/* Lists the rows, and has the library accept each, so that a bad one is refused before any work.
 * A range quietly passes over the fields that the method is not for. */
static int plan_rows(study_table *t, arguments *a, bchmin_error *error) {
    uint64_t fields = 1; /* m = 1 stands for the field of --poly */
    if (flag(a, "m") && !read_fields(flag(a, "m"), &fields))
        return REFUSE(error, "-m '%.40s' is no range within 2 to 64; write it like 16 or 6:64:2",
                      flag(a, "m"));
    for (unsigned m = 1; m <= 64; m++) {
        const bool applies =
            bchmin_method_applies(t->method, m, 6) || bchmin_method_applies(t->method, m, 28);
        const bool last_chance = !t->rows && fields >> (m - 1) == 1;
        if (!(fields >> (m - 1) & 1) || (!applies && !last_chance))
            continue;
        bchmin_study *study;
        if (m > 1)
            TRY(bchmin_options_set_number(a->options, "m", m, error));
        TRY(bchmin_study_new(a->options, &study, error));
        const bchmin_code *code = bchmin_study_code(study);
        t->row[t->rows++].m = (unsigned)bchmin_code_get(code, BCHMIN_M);
        snprintf(t->request, sizeof t->request, "%s", bchmin_study_identity(study));
        t->shard = (unsigned)bchmin_study_get(study, BCHMIN_SHARD);
        t->shards = (unsigned)bchmin_study_get(study, BCHMIN_SHARDS);
        bchmin_study_free(study);
    }
    return EXIT_OK;
}

static int run_trials(bchmin_study *study, study_row *row, bchmin_error *error) {
    char unit[32];
    snprintf(unit, sizeof unit, "trials at m = %u", row->m);
    progress_bar bar = progress_start(unit, 0);
    while (!bchmin_study_get(study, BCHMIN_FINISHED)) {
        if (caught_signal())
            return FAIL(error, EXIT_STOPPED, "interrupted");
        TRY(bchmin_study_step(study, error));
        progress_show(&bar, bchmin_study_get(study, BCHMIN_TRIALS),
                      bchmin_study_get(study, BCHMIN_PLANNED));
    }
    progress_clear();
    row->seconds = progress_seconds(&bar);
    row->count[TRIALS] = bchmin_study_get(study, BCHMIN_TRIALS);
    row->count[SUCCESSES] = bchmin_study_get(study, BCHMIN_SUCCESSES);
    row->count[DISTINCT] = bchmin_study_get(study, BCHMIN_WORDS);
    for (size_t k = 0; k < MAX_STUDY_CAUSES; k++)
        bchmin_study_cause(study, k, &row->count[FIRST_CAUSE + k]);
    bchmin_study_theory(study, &row->exact, &row->bound);
    return EXIT_OK;
}

static int measure(study_row *row, bchmin_options *options, bchmin_error *error) {
    bchmin_study *study;
    TRY(bchmin_options_set_number(options, "m", row->m, error));
    TRY(bchmin_study_new(options, &study, error));
    const int status = run_trials(study, row, error);
    bchmin_study_free(study);
    return status;
}

static int show_row(report *r, size_t index, bchmin_error *error) {
    if (cluster_rank() || same(r->format, "json"))
        return EXIT_OK;
    (same(r->format, "csv") ? print_csv_row : print_table_row)(&r->out, &r->table, index);
    return output_flush(&r->out, error);
}

static int open_report(report *r, const arguments *a, bchmin_error *error) {
    if (cluster_rank())
        return EXIT_OK;
    TRY(output_init(&r->out, flag(a, "output"), error));
    TRY(output_create(&r->out, error));
    if (!flag(a, "plot"))
        return EXIT_OK;
    TRY(output_init(&r->plot, flag(a, "plot"), error));
    return output_create(&r->plot, error);
}

static int finish_report(report *r, const arguments *a, bchmin_error *error) {
    if (cluster_rank())
        return EXIT_OK;
    if (same(r->format, "json"))
        TRY(print_study_json(&r->out, &r->table, error));
    TRY(output_publish(&r->out, "", error));
    if (!flag(a, "plot"))
        return EXIT_OK;
    print_plot(&r->plot, &r->table);
    return output_publish(&r->plot, "", error);
}

static int plan_study(study_table *t, arguments *a, bchmin_error *error) {
    if (a->operand_count != 1)
        return REFUSE(error, "name one method to study; see 'bchmin list studies'");
    TRY(bchmin_options_set(a->options, "method", a->operands[0], error));
    set_study_method(t, a->operands[0]);
    t->distinct = flag(a, "distinct");
    t->confidence = 0.95;
    return plan_rows(t, a, error);
}

/* The ranks agree on each status, so that none waits for one that has given up. */
static int study(report *r, arguments *a, bchmin_error *error) {
    study_table *t = &r->table;
    const bool merging = a->operand_count && same(a->operands[0], "merge");
    TRY(cluster_max(merging ? merge_studies(t, a->operands + 1, a->operand_count - 1, error)
                            : plan_study(t, a, error)));
    if (flag(a, "confidence"))
        TRY(read_confidence(flag(a, "confidence"), &t->confidence, error));
    TRY(cluster_max(open_report(r, a, error)));
    for (size_t k = 0; k < t->rows; k++) {
        if (!merging) {
            TRY(cluster_max(measure(&t->row[k], a->options, error)));
            cluster_sum(t->row[k].count, STUDY_COUNTS);
        }
        TRY(cluster_max(show_row(r, k, error)));
    }
    return finish_report(r, a, error);
}

int run_study(arguments *a, bchmin_error *error) {
    report r = {.out.fd = -1, .plot.fd = -1};
    TRY(report_format(a, &r.format, error));
    const int status = study(&r, a, error);
    output_close(&r.out, false);
    output_close(&r.plot, false);
    return status;
}
