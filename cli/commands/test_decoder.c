#include "commands.h"

#include "../decoder/dialogue.h"
#include "../decoder/library.h"

#include <math.h>

/* galois takes a fifth of a second for a word of 4,148 bits. */
#define DEFAULT_TIMEOUT 5.0

/* The very first answer may take so many timeouts, for an interpreter that compiles as it starts.
 * After a restart it gets twice what the first one took, and a timeout. */
enum { FIRST_TIMEOUTS = 12 };

typedef struct {
    bchmin_tester *tester;
    dialogue decoder;
    char *own_command[4]; /* for --library */
    double timeout, start_up;
    bool started_once;
    bchmin_output *report, *junit;
} session;

static int put_question(session *s, const char *line, decoder_reply *r, bchmin_error *error) {
    const bool fresh = !s->decoder.process.pid, first = !s->started_once;
    const double start = clock_seconds();
    if (fresh)
        TRY(process_start(&s->decoder.process, error));
    s->started_once = true;
    TRY(dialogue_ask(&s->decoder, line,
                     first ? FIRST_TIMEOUTS * s->timeout
                           : s->timeout + (fresh ? 2 * s->start_up : 0),
                     r, error));
    if (first && r->reply != BCHMIN_HUNG)
        s->start_up = clock_seconds() - start;
    return EXIT_OK;
}

static int ask(session *s, const char *word, bchmin_error *error) {
    decoder_reply r;
    TRY(put_question(s, word, &r, error));
    const int status = (int)bchmin_tester_answer(s->tester, r.reply, r.text, r.size, error);
    if (status == EXIT_BAD_WORD)
        process_stop(&s->decoder.process, 0);
    return status == EXIT_BAD_WORD ? EXIT_OK : status;
}

/* A function that cannot be loaded is a bad request, and no finding. */
static int require_function(session *s, const char *name, bchmin_error *error) {
    decoder_reply r;
    TRY(put_question(s, "", &r, error));
    s->started_once = false; /* the first call may still have tables to build */
    if (r.reply == BCHMIN_ANSWERED && !strncmp(r.text, "fail", r.size))
        return EXIT_OK;
    const size_t lead =
        r.reply == BCHMIN_ANSWERED && r.size > strlen("crash: ") ? strlen("crash: ") : 0;
    return REFUSE(error, "cannot load --library %.150s: %.*s", name, (int)(r.size - lead),
                  r.text + lead);
}

static int examine(session *s, bchmin_error *error) {
    while (!bchmin_tester_get(s->tester, BCHMIN_FINISHED)) {
        const char *word;
        if (caught_signal())
            return FAIL(error, EXIT_STOPPED, "interrupted");
        TRY(bchmin_tester_next(s->tester, &word, error));
        if (word)
            TRY(ask(s, word, error));
        progress_show("words", bchmin_tester_get(s->tester, BCHMIN_TRIALS),
                      bchmin_tester_get(s->tester, BCHMIN_PLANNED));
    }
    return EXIT_OK;
}

/* A reader that has gone away must not turn a wrong decoder into status 0. */
static int write_report(bchmin_tester *tester, const char *format, bchmin_output *out,
                        bchmin_error *error) {
    TRY(bchmin_tester_report(tester, format, bchmin_output_write, out, error));
    const int status = (int)bchmin_output_finish(out, error);
    return status == EXIT_PIPE_CLOSED ? EXIT_OK : status;
}

/* A run that was cut short shows its table, but replaces no file with it. */
static int conclude(session *s, int status, double seconds, bchmin_error *error) {
    const uint64_t tried = bchmin_tester_get(s->tester, BCHMIN_TRIALS);
    const uint64_t wrong = tried - bchmin_tester_get(s->tester, BCHMIN_SUCCESSES);
    if (status != EXIT_OK && (!tried || (status != EXIT_STOPPED && status != EXIT_INCOMPLETE)))
        return status;
    progress_clear();
    TRY(bchmin_tester_stop(s->tester, error));
    if (status == EXIT_OK || !bchmin_output_file(s->report))
        TRY(write_report(s->tester, "table", s->report, error));
    if (status == EXIT_OK && s->junit)
        TRY(write_report(s->tester, "junit", s->junit, error));
    if (wrong && status != EXIT_STOPPED)
        return FAIL(error, EXIT_BAD_WORD, "%" PRIu64 " of %" PRIu64 " answers are wrong", wrong,
                    tried);
    if (status == EXIT_OK && !tried)
        return FAIL(error, EXIT_INCOMPLETE,
                    "no vector of this kind was found, so nothing was tested");
    if (status == EXIT_OK)
        note("all %" PRIu64 " answers are right, in %.3g s", tried, seconds);
    return status;
}

static int read_timeout(const char *text, double *timeout, bchmin_error *error) {
    char *end = NULL;
    *timeout = text ? strtod(text, &end) : DEFAULT_TIMEOUT;
    if ((end && *end) || !(*timeout > 0) || !isfinite(*timeout))
        return REFUSE(error,
                      "--timeout '%.40s' is not a positive number of seconds, such as 60 or 0.5",
                      text);
    return EXIT_OK;
}

static int run_session(session *s, const arguments *a, bchmin_error *error) {
    const double start = clock_seconds();
    const char *library = flag(a, "library");
    if (!a->operand_count && !library)
        return REFUSE(error, "no decoder is given; end with -- COMMAND, as in -- python3 "
                             "decoder.py, or add --library");
    if (a->operand_count && library)
        return REFUSE(error, "--library stands in place of a command; give one of them");
    TRY(read_timeout(flag(a, "timeout"), &s->timeout, error));
    TRY(bchmin_tester_new(a->options, &s->tester, error));
    if (flag(a, "xor"))
        TRY(bchmin_tester_set_xor(s->tester, flag(a, "xor"), error));
    s->own_command[2] = (char *)library;
    TRY(dialogue_init(&s->decoder, library ? s->own_command : a->operands,
                      bchmin_code_get(bchmin_tester_code(s->tester), BCHMIN_LENGTH), error));
    if (library)
        TRY(require_function(s, library, error));
    /* Only now, since a new output replaces an unfinished file of its name. */
    TRY(bchmin_output_new(a->task, output_path(a), "table", &s->report, error));
    if (bchmin_output_file(s->report) && (same(flag(a, "junit"), output_path(a)) ||
                                          same(flag(a, "junit"), bchmin_output_file(s->report))))
        return REFUSE(error, "-o and --junit name the same file; give each its own");
    if (flag(a, "junit"))
        TRY(bchmin_output_new(a->task, flag(a, "junit"), "junit", &s->junit, error));
    const int status = examine(s, error);
    return conclude(s, status, clock_seconds() - start, error);
}

int run_test_decoder(arguments *a, bchmin_error *error) {
    session s = {.decoder.process = NO_PROCESS, .own_command = {"/proc/self/exe", SERVE_LIBRARY}};
    const int status = run_session(&s, a, error);
    dialogue_free(&s.decoder);
    bchmin_output_free(s.report);
    bchmin_output_free(s.junit);
    bchmin_tester_free(s.tester);
    return status;
}
