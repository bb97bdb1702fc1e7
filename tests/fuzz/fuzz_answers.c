/* A decoder's answers, a line each, which repeat until the test is over. */
#include <bchmin.h>

#include <stdlib.h>
#include <string.h>

/* Whatever the decoder says, a report is printable ASCII. */
static int check_report(void *user, const void *bytes, size_t size, size_t words) {
    (void)user, (void)words;
    for (const char *c = bytes; size--; c++)
        if (*c != '\n' && (*c < ' ' || *c > '~'))
            abort();
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bchmin_options *options = bchmin_options_new();
    bchmin_tester *tester;
    if (bchmin_options_set(options, "code", "pocsag", NULL) ||
        bchmin_options_set(options, "n", "6", NULL) ||
        bchmin_options_set(options, "kind", "random", NULL) ||
        bchmin_tester_new(options, &tester, NULL))
        abort();
    for (size_t at = 0; !bchmin_tester_get(tester, BCHMIN_FINISHED);) {
        const char *word, *line = (const char *)data + at;
        if (bchmin_tester_next(tester, &word, NULL))
            abort();
        if (!word)
            continue;
        const char *end = memchr(line, '\n', size - at);
        const size_t length = end ? (size_t)(end - line) : size - at;
        const int first = length ? *line : 0;
        const bchmin_reply reply =
            first > 0 && first <= BCHMIN_PROMPTED ? (bchmin_reply)first : BCHMIN_ANSWERED;
        if (bchmin_tester_answer(tester, reply, line, length, NULL) > BCHMIN_BAD_WORD)
            abort();
        at = end ? at + length + 1 : 0;
    }
    if (bchmin_tester_report(tester, "table", check_report, NULL, NULL) ||
        bchmin_tester_report(tester, "junit", check_report, NULL, NULL))
        abort();
    bchmin_tester_free(tester);
    bchmin_options_free(options);
    return 0;
}
