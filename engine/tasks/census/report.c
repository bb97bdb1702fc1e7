#include "report.h"

static const census_rows *results(const census_run *r) {
    return r->merged.count ? &r->merged : &r->own;
}

static void print_row(census_run *r, size_t index) {
    (same(r->format, "csv") ? print_census_csv_row : print_census_table_row)(&r->out, results(r),
                                                                             index);
}

bchmin_status report_census_row(census_run *r, bchmin_status status, const bchmin_error *why,
                                bchmin_error *error) {
    const census_rows *rows = results(r);
    if (status == BCHMIN_INCOMPLETE) {
        r->shortfall = *why;
        r->unfinished++;
    }
    if (!r->out.direct || same(r->format, "json") || r->task->ranks.rank)
        return BCHMIN_OK;
    if (r->out.terminal)
        task_end_progress(r->task);
    print_row(r, rows->count - 1);
    return output_flush(&r->out, error);
}

/* A file is written only at the end, so this finds out at the start whether it can be. */
bchmin_status open_census_report(census_run *r, bchmin_error *error) {
    if (r->task->ranks.rank)
        return BCHMIN_OK;
    TRY(output_create(&r->out, r->format, error));
    if (!r->out.direct)
        output_close(&r->out, false);
    return BCHMIN_OK;
}

bchmin_status finish_census_report(census_run *r, double seconds, bchmin_error *error) {
    const census_rows *rows = results(r);
    char suffix[32];
    if (r->task->ranks.rank)
        return r->unfinished ? BCHMIN_INCOMPLETE : BCHMIN_OK;
    TRY(output_create(&r->out, NULL, error));
    if (same(r->format, "json"))
        print_census_json(&r->out, rows);
    for (size_t k = 0; k < rows->count && !r->out.direct && !same(r->format, "json"); k++)
        print_row(r, k);
    if (rows->count > 1)
        set_message(error, "%zu of the %zu codes are not finished", r->unfinished, rows->count);
    else
        *error = r->shortfall;
    const bchmin_status status =
        output_conclude(&r->out, r->unfinished ? BCHMIN_INCOMPLETE : BCHMIN_OK, suffix, error);
    if (rows->count > 1)
        task_note(r->task, "%zu codes over GF(2^%" PRIu64 "), poly %s, in %.3g s", rows->count,
                  rows->row->m, rows->row->polynomial, seconds);
    else
        task_note(r->task, "%s, in %.3g s: %s; %s", rows->row->status, seconds, rows->row->evidence,
                  rows->row->name);
    return status;
}
