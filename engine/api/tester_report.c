/* A test's results as a table and as JUnit XML, from what bchmin.h gives. */
#include "engine/util/error.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A longer word is printed only if its errors alone do not make it. */
enum { SHORT_WORD = 128 };

static void print_finding(FILE *out, bchmin_tester *tester, size_t index) {
    const bchmin_finding *f = bchmin_tester_finding(tester, index);
    const bchmin_score *score;
    const char *lead = " in";
    fprintf(out, "finding %zu: the decoder %s, on %" PRIu64 " word%s", index + 1, f->symptom,
            f->words, f->words == 1 ? "" : "s");
    for (size_t k = 0; (score = bchmin_tester_score(tester, k)); k++)
        if (f->kinds >> k & 1) {
            fprintf(out, "%s %s", lead, score->kind);
            lead = ",";
        }
    fprintf(out, "\n  likely cause    %s\n", f->cause);
    if (f->least_degree < f->most_degree)
        fprintf(out, "  seen at         locators of degree %" PRIu64 " to %" PRIu64 "\n",
                f->least_degree, f->most_degree);
    fprintf(out, "  smallest input  %zu error%s on %s%s", f->error_count,
            f->error_count == 1 ? "" : "s", f->on_zero_word ? "the zero word" : "the data below",
            f->error_count ? ", at" : "");
    for (size_t k = 0; k < f->error_count; k++)
        fprintf(out, " %" PRIu64, f->errors[k]);
    if (!f->on_zero_word || strlen(f->word) <= SHORT_WORD)
        fprintf(out, "\n  received word   %s", f->word);
    fprintf(out, "\n  its locator     %s\n  expected        %s\n  answer          %s\n", f->locator,
            f->expected, f->answer);
}

/* Where another convention explains the findings, they would only mislead. */
static void print_table(FILE *out, bchmin_tester *tester, const char *name) {
    const bchmin_score *score;
    fprintf(out, "%s\n\n%-15s %8s %8s %12s\n", name, "kind", "tried", "wrong", "first wrong");
    for (size_t k = 0; (score = bchmin_tester_score(tester, k)); k++) {
        const char *remark = bchmin_tester_score_remark(tester, k);
        char first[24] = "-";
        if (score->wrong)
            snprintf(first, sizeof first, "%" PRIu64, score->first_wrong);
        fprintf(out, "%-15s %8" PRIu64 " %8" PRIu64 " %12s%s%s\n", score->kind, score->tried,
                score->wrong, first, *remark ? "  " : "", remark);
    }
    if (*bchmin_tester_remark(tester))
        fprintf(out, "\nMost words go wrong, but %s.\n", bchmin_tester_remark(tester));
    for (size_t k = 0; !*bchmin_tester_remark(tester) && bchmin_tester_finding(tester, k); k++) {
        fputc('\n', out);
        print_finding(out, tester, k);
    }
}

/* All the text is printable ASCII already, the decoder's own too. */
static void print_escaped(FILE *out, const char *text) {
    for (; *text; text++)
        if (strchr("&<>\"'", *text))
            fprintf(out, "&#%d;", *text);
        else
            fputc(*text, out);
}

static bool print_failure(FILE *out, bchmin_tester *tester, size_t kind,
                          const bchmin_score *score) {
    char *text = NULL;
    size_t size;
    FILE *details = open_memstream(&text, &size);
    if (!details)
        return false;
    const bchmin_finding *f;
    for (size_t k = 0; (f = bchmin_tester_finding(tester, k)); k++)
        if (f->kinds >> kind & 1)
            print_finding(details, tester, k);
    const bool written = !ferror(details);
    if (fclose(details) || !written) {
        free(text);
        return false;
    }
    fprintf(out, "      <failure message=\"%" PRIu64 " of %" PRIu64 " answers are wrong\">",
            score->wrong, score->tried);
    print_escaped(out, text);
    fputs("</failure>\n", out);
    free(text);
    return true;
}

/* Each kind is a test case. */
static bool print_junit(FILE *out, bchmin_tester *tester, const char *name) {
    const bchmin_score *score;
    size_t kinds = 0, failed = 0, skipped = 0;
    for (; (score = bchmin_tester_score(tester, kinds)); kinds++) {
        failed += score->wrong > 0;
        skipped += !score->tried;
    }
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"", out);
    print_escaped(out, name);
    fprintf(out, "\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" skipped=\"%zu\">\n", kinds, failed,
            skipped);
    for (size_t k = 0; (score = bchmin_tester_score(tester, k)); k++) {
        fprintf(out, "    <testcase classname=\"bchmin.test-decoder\" name=\"%s\">\n", score->kind);
        const char *remark = bchmin_tester_score_remark(tester, k);
        if (!score->tried)
            fprintf(out, "      <skipped message=\"%s\"/>\n", remark);
        if (score->wrong && !print_failure(out, tester, k, score))
            return false;
        if (score->tried && *remark)
            fprintf(out, "      <system-out>%s</system-out>\n", remark);
        fputs("    </testcase>\n", out);
    }
    fputs("  </testsuite>\n</testsuites>\n", out);
    return true;
}

bchmin_status bchmin_tester_report(bchmin_tester *tester, const char *format, bchmin_sink sink,
                                   void *user, bchmin_error *error) {
    const bool junit = !strcmp(format, "junit");
    char name[BCHMIN_NAME_BYTES], *text = NULL;
    size_t size;
    if (!junit && strcmp(format, "table") != 0)
        return REFUSE(error, "the format '%.40s' is unknown; choose from table, junit", format);
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return OUT_OF_MEMORY(error);
    bchmin_code_name(bchmin_tester_code(tester), name);
    if (!junit)
        print_table(out, tester, name);
    const bool written = (!junit || print_junit(out, tester, name)) && !ferror(out);
    const bchmin_status status = fclose(out) || !written ? OUT_OF_MEMORY(error)
                                 : sink(user, text, size, 0)
                                     ? FAIL(error, BCHMIN_STOPPED, "the sink refused the report")
                                     : BCHMIN_OK;
    free(text);
    return status;
}
