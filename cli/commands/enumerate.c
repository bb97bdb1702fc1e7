/* construct and enumerate. */
#include "commands.h"

#include "../cluster.h"
#include "../resume/earlier.h"

#include <unistd.h>

/* With less than this on the disk, a resumed run simply starts again. */
enum { WORTH_RESUMING = 4096 };

typedef enum {
    WRITING,
    JOINING,  /* the next words must be the last ones that the unfinished file holds */
    COMPARING /* the file is finished, and must be what this request gives */
} run_mode;

typedef struct {
    bchmin_search *search;
    word_file file;
    checkpoint record;
    run_mode mode;
    FILE *old;          /* the file that is joined or compared */
    bool earlier;       /* an earlier release began it */
    uint64_t unmatched; /* its last words that are still to be compared before it is joined */
    uint64_t matched;   /* the offset at which the next comparison starts */
    progress_bar bar;
    double planning_seconds; /* which may include the search for the first word */
    char methods[128];       /* those that have given words */
    const char *method;
    bool differs; /* the old file holds other words than this request gives */
    int status;   /* why a callback stopped the search */
    bchmin_error why;
} job;

static bool old_file_continues_with(FILE *old, const char *bytes, size_t size) {
    char piece[1 << 14];
    for (size_t done = 0, step; done < size; done += step) {
        step = size - done < sizeof piece ? size - done : sizeof piece;
        if (fread(piece, 1, step, old) != step || memcmp(piece, bytes + done, step) != 0)
            return false;
    }
    return true;
}

static int refuse_other_words(job *j, bchmin_error *error) {
    j->differs = true;
    return REFUSE(
        error,
        "%.300s does not hold what this request gives; resume with the options that began "
        "it, or leave out --resume to replace it",
        j->file.out.path);
}

static size_t size_of_first_words(const job *j, const char *bytes, size_t size, size_t words,
                                  size_t first) {
    if (is_binary_format(j->file.format))
        return size / words * first;
    const char *end = bytes;
    while (first--)
        end = (const char *)memchr(end, '\n', size - (size_t)(end - bytes)) + 1;
    return (size_t)(end - bytes);
}

/* The first word of a file without a header starts under the marker. */
static bool old_file_matches(job *j, const char *bytes, size_t size) {
    const uint64_t at = j->matched;
    const size_t covered = at < MARKER_BYTES ? MARKER_BYTES - at : 0;
    const size_t hidden = covered < size ? covered : size;
    j->matched += size;
    return (!hidden || !memcmp(j->file.out.head + at, bytes, hidden)) &&
           !fseeko(j->old, (off_t)(at + hidden), SEEK_SET) &&
           old_file_continues_with(j->old, bytes + hidden, size - hidden);
}

/* Nothing on the disk changes until the last word there has matched. */
static int join(job *j, const char *bytes, size_t size, size_t words, bchmin_error *error) {
    const mark at = j->record.written;
    if (!j->earlier)
        j->matched = at.bytes - size;
    if (size > at.bytes || !old_file_matches(j, bytes, size))
        return refuse_other_words(j, error);
    if ((j->unmatched -= words))
        return EXIT_OK;
    if (j->matched != at.bytes)
        return refuse_other_words(j, error);
    TRY(output_adopt(&j->file.out, j->record.suffix, at.bytes, error));
    j->file.words = at.words;
    j->mode = WRITING;
    note("resuming %s after %" PRIu64 " words", j->file.out.path, at.words);
    return checkpoint_begin(&j->record, &j->file, bchmin_search_identity(j->search), error);
}

static int take_words(job *j, const char *bytes, size_t size, size_t words, bchmin_error *error) {
    if (j->mode == COMPARING)
        return old_file_continues_with(j->old, bytes, size) ? EXIT_OK
                                                            : refuse_other_words(j, error);
    if (j->mode == JOINING) {
        const size_t known = j->unmatched < words ? j->unmatched : words;
        const size_t known_size = size_of_first_words(j, bytes, size, words, known);
        TRY(join(j, bytes, known_size, known, error));
        if (j->mode == JOINING)
            return EXIT_OK;
        bytes += known_size, size -= known_size, words -= known;
    }
    word_file_put(&j->file, bytes, size, words);
    TRY(output_flush(&j->file.out, error));
    if (j->record.fd >= 0)
        checkpoint_advance(&j->record, &j->file);
    return EXIT_OK;
}

static void note_method(job *j) {
    const char *method = bchmin_search_method(j->search);
    const size_t used = strlen(j->methods);
    if (method != j->method && !strstr(j->methods, method))
        snprintf(j->methods + used, sizeof j->methods - used, "%s%s", used ? "+" : "", method);
    j->method = method;
}

static int on_words(void *user, const void *bytes, size_t size, size_t words) {
    job *j = user;
    note_method(j);
    return j->status = take_words(j, bytes, size, words, &j->why);
}

static int on_progress(void *user, const bchmin_search *search) {
    job *j = user;
    /* A bar would cut into words that go to the same terminal. */
    if (!(j->file.words && isatty(j->file.out.fd)))
        progress_show(&j->bar, bchmin_search_get(search, BCHMIN_WORDS),
                      bchmin_search_get(search, BCHMIN_PLANNED));
    else
        progress_clear();
    if (!j->status && output_is_abandoned(&j->file.out))
        j->status = EXIT_PIPE_CLOSED;
    return j->status || caught_signal();
}

/* Decides from what is on the disk how --resume goes on. */
static int plan_resume(job *j, arguments *a, bool *recorded, bchmin_error *error) {
    output *out = &j->file.out;
    char name[PATH_BYTES];
    if (out->direct)
        return REFUSE(error, "--resume needs a regular file; add -o FILE");
    TRY(checkpoint_load(&j->record, out, recorded, error));
    if ((j->earlier = *recorded && is_from_earlier_release(&j->record)))
        TRY(find_last_word(&j->record, out, error));
    const mark at = j->record.written;
    if (*recorded && at.words && (j->earlier || at.bytes >= WORTH_RESUMING) &&
        (j->old = fopen(output_name(out, j->record.suffix, name), "rb"))) {
        j->mode = JOINING;
        /* Within one stream version, the last word vouches for all before it. */
        j->unmatched = j->earlier ? at.words : 1;
        return (int)bchmin_options_set_number(a->options, "skip", at.words - j->unmatched, error);
    }
    j->record.written = j->record.synced = (mark){0};
    const bool begun = !access(output_name(out, PARTIAL_SUFFIX, name), F_OK) ||
                       (*recorded && !same(j->record.suffix, PARTIAL_SUFFIX));
    if (!begun && (j->old = fopen(out->path, "rb")))
        j->mode = COMPARING;
    return EXIT_OK;
}

/* Under MPI, words.npy becomes words.0-of-3.npy and so on. */
static int open_target(job *j, const char *path, bchmin_error *error) {
    TRY(output_init(&j->file.out, path, error));
    if (cluster_size() == 1 || same(path, "/dev/null"))
        return EXIT_OK;
    if (j->file.out.direct)
        return REFUSE(error, "each rank writes a file of its own; add -o FILE");
    char name[PATH_BYTES];
    const size_t ending = *extension_of(path) ? strlen(extension_of(path)) + 1 : 0;
    snprintf(name, sizeof name, "%.*s.%u-of-%u%s", (int)(strlen(path) - ending), path,
             cluster_rank(), cluster_size(), path + strlen(path) - ending);
    return output_init(&j->file.out, name, error);
}

static int begin(job *j, arguments *a, bchmin_error *error) {
    word_file *file = &j->file;
    const char *format = word_format(flag(a, "format"), flag(a, "output"));
    bool recorded = false;
    file->format = format ? format : "hex";
    file->low_first = same(flag(a, "order"), "low");
    if (a->command == ENUMERATE && !flag(a, "n") && !flag(a, "all"))
        return REFUSE(error, "say how many words: add -n N or --all");
    TRY(bchmin_options_set(a->options, "format", file->format, error));
    TRY(open_target(j, flag(a, "output"), error));
    if (flag(a, "resume"))
        TRY(plan_resume(j, a, &recorded, error));
    const double start = clock_seconds();
    TRY(bchmin_search_new(a->options, &j->search, error));
    j->planning_seconds = clock_seconds() - start;
    const char *identity = bchmin_search_identity(j->search);
    if (recorded && !(j->earlier ? same_options : same)(j->record.identity, identity))
        return REFUSE(error,
                      "cannot resume with different options, or a later release's run; it began "
                      "with: %s",
                      j->record.identity);
    file->code = bchmin_search_code(j->search);
    char header[HEADER_BYTES];
    j->matched = word_file_header(file, 0, header);
    if (bchmin_search_get(j->search, BCHMIN_CERTAIN))
        file->promised = bchmin_search_get(j->search, BCHMIN_PLANNED);
    if (j->mode != WRITING)
        return EXIT_OK;
    TRY(word_file_create(file, error));
    return file->out.direct ? EXIT_OK : checkpoint_begin(&j->record, file, identity, error);
}

static int run_search(job *j, bchmin_error *error) {
    j->bar = progress_start("words", bchmin_search_get(j->search, BCHMIN_WORDS));
    j->bar.start -= j->planning_seconds;
    cancel_on_signal(j->search);
    const int status = (int)bchmin_search_run(j->search, on_words, on_progress, j, error);
    cancel_on_signal(NULL);
    if (j->status)
        *error = j->why;
    else if (status == EXIT_STOPPED)
        put_message(error, "interrupted");
    return j->status ? j->status : status;
}

/* The header is compared last, because an .npy header holds the count. */
static int compare(job *j, bchmin_error *error) {
    char header[HEADER_BYTES];
    if (fseek(j->old, (long)word_file_header(&j->file, 0, header), SEEK_SET))
        return refuse_other_words(j, error);
    const int status = run_search(j, error);
    if (status != EXIT_OK && !bchmin_search_get(j->search, BCHMIN_EXHAUSTED))
        return status;
    const size_t size =
        word_file_header(&j->file, bchmin_search_get(j->search, BCHMIN_WORDS), header);
    if (getc(j->old) != EOF || fseek(j->old, 0, SEEK_SET) ||
        !old_file_continues_with(j->old, header, size))
        return refuse_other_words(j, error);
    if (*j->record.identity)
        checkpoint_remove(&j->record, &j->file.out);
    note("%s is finished already", j->file.out.path);
    return status;
}

/* The run has ended before it reached the end of the old file. A limit or a signal may be gone the
 * next time. Anything else means that this release will never go on with that file. */
static int leave_unjoined(job *j, int status, bchmin_error *error) {
    const bool ran_out = j->search
                             ? status == EXIT_OK || bchmin_search_get(j->search, BCHMIN_EXHAUSTED)
                             : status == EXIT_INCOMPLETE;
    if (j->earlier && (j->differs || ran_out))
        return close_earlier_run(&j->record, &j->file, error);
    return status == EXIT_OK ? refuse_other_words(j, error) : status;
}

/* The record stays whenever --resume could add to what is on the disk. */
static int conclude(job *j, int status, bchmin_error *error) {
    char suffix[32];
    if (j->mode != WRITING)
        return j->mode == JOINING ? leave_unjoined(j, status, error) : status;
    status = word_file_conclude(&j->file, status, suffix, error);
    const bool published = status == EXIT_OK || status == EXIT_INCOMPLETE;
    const bool resumable = j->record.fd >= 0 && status != EXIT_OK && j->record.written.words &&
                           !(published && bchmin_search_get(j->search, BCHMIN_EXHAUSTED));
    if (resumable) {
        const int failure =
            checkpoint_keep(&j->record, &j->file, published ? suffix : PARTIAL_SUFFIX);
        if (failure)
            status =
                FAIL(error, EXIT_SYSTEM,
                     "%.250s; %" PRIu64 " words are kept, but %.150s.resume cannot be "
                     "brought up to date: %s",
                     error->message, j->record.written.words, j->file.out.path, strerror(failure));
        else
            put_message(error, "%s; %" PRIu64 " words are kept, and --resume goes on from there",
                        error->message, j->record.written.words);
    } else if (j->record.fd >= 0) {
        checkpoint_remove(&j->record, &j->file.out);
    }
    /* Even with no word on the disk, FILE.partial tells --resume that FILE is not this run's. */
    output_close(&j->file.out,
                 resumable || j->old || status == EXIT_SYSTEM || status == EXIT_STOPPED);
    return status;
}

static void summarise(const job *j, int status) {
    const bchmin_statistic wanted[] = {BCHMIN_WORDS, BCHMIN_TRIALS, BCHMIN_SUCCESSES,
                                       BCHMIN_DUPLICATES, BCHMIN_THREADS};
    uint64_t totals[LENGTH_OF(wanted) + 1] = {[LENGTH_OF(wanted)] = j->bar.first};
    for (size_t k = 0; k < LENGTH_OF(wanted) && j->search; k++)
        totals[k] = bchmin_search_get(j->search, wanted[k]);
    cluster_sum(totals, LENGTH_OF(totals));
    if (!j->bar.unit || j->mode == JOINING ||
        (status != EXIT_OK && status != EXIT_INCOMPLETE && status != EXIT_STOPPED))
        return;
    const bchmin_code *code = j->file.code;
    const double seconds = progress_seconds(&j->bar);
    char ranks[32] = "";
    if (cluster_size() > 1)
        snprintf(ranks, sizeof ranks, ", ranks %u", cluster_size());
    note("%" PRIu64 " word%s of weight %" PRIu64
         " in %.3g s, %.3g words/s; method %s, trials %" PRIu64 ", successes %" PRIu64
         ", duplicates %" PRIu64 "; kernel %s, threads %" PRIu64 "%s",
         totals[0], totals[0] == 1 ? "" : "s", bchmin_code_get(code, BCHMIN_WEIGHT), seconds,
         (double)(totals[0] - totals[5]) / seconds,
         *j->methods ? j->methods : bchmin_search_method(j->search), totals[1], totals[2],
         totals[3], bchmin_code_kernel(code), totals[4], ranks);
    if (*bchmin_search_remark(j->search))
        note("%s", bchmin_search_remark(j->search));
}

int run_enumerate(arguments *a, bchmin_error *error) {
    job j = {.file.out.fd = -1, .record.fd = -1};
    int status = begin(&j, a, error);
    if (status == EXIT_OK)
        status = j.mode == COMPARING ? compare(&j, error) : run_search(&j, error);
    status = conclude(&j, status, error);
    if (a->command == ENUMERATE || cluster_size() == 1)
        summarise(&j, status);
    if (j.old)
        fclose(j.old);
    bchmin_search_free(j.search);
    return status;
}
