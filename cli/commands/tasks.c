/* The commands that are one task of the library's. */
#include "commands.h"

#include <unistd.h>

static const char *const *operands_from(const arguments *a, size_t first) {
    return (const char *const *)a->operands + first;
}

static int require_input(bool named, bchmin_error *error) {
    if (!named && isatty(STDIN_FILENO))
        return REFUSE(error, "no words are given; name a file, or pipe them in");
    return EXIT_OK;
}

int run_enumerate(arguments *a, bchmin_error *error) {
    if (a->command == ENUMERATE && !flag(a, "n") && !flag(a, "all"))
        return REFUSE(error, "say how many words: add -n N or --all");
    return (int)bchmin_task_enumerate(a->task, a->options, output_path(a), error);
}

int run_verify(arguments *a, bchmin_error *error) {
    static const char *const standard[] = {"-"};
    const size_t count = a->operand_count;
    TRY(bchmin_options_set(a->options, "input-format", flag(a, "format"), error));
    /* As `values` first, so that a refusal names the flag that was typed. */
    TRY(bchmin_options_set(a->options, "values", flag(a, "values"), error));
    TRY(bchmin_options_set(a->options, "input-values", flag(a, "values"), error));
    TRY(require_input(count, error));
    return (int)bchmin_task_verify(a->task, a->options, count ? operands_from(a, 0) : standard,
                                   count ? count : 1, "-", error);
}

int run_convert(arguments *a, bchmin_error *error) {
    const char *first = a->operand_count ? a->operands[0] : NULL;
    const size_t directed = same(first, "up") || same(first, "down");
    const bool named = a->operand_count > directed;
    if (a->operand_count > directed + 1)
        return REFUSE(error, "'%.60s' is neither up nor down; to name the output, write -o FILE",
                      first);
    TRY(bchmin_options_set(a->options, "direction", directed ? first : NULL, error));
    TRY(require_input(named, error));
    return (int)bchmin_task_convert(a->task, a->options, named ? a->operands[directed] : "-",
                                    output_path(a), error);
}

int run_vectors(arguments *a, bchmin_error *error) {
    return (int)bchmin_task_vectors(a->task, a->options, output_path(a), flag(a, "format"), error);
}

int run_count(arguments *a, bchmin_error *error) {
    bchmin_count count;
    TRY(bchmin_task_count(a->task, a->options, &count, error));
    puts(same(flag(a, "translates"), "one") ? count.classes : count.words);
    return EXIT_OK;
}

int run_census(arguments *a, bchmin_error *error) {
    const size_t merging = a->operand_count > 0;
    if (merging && !same(a->operands[0], "merge"))
        return REFUSE(error, "census does not expect '%.60s'; see 'bchmin census --help'",
                      a->operands[0]);
    if (a->operand_count == 1)
        return REFUSE(error, "name the shards' JSON files: bchmin census merge FILE...");
    return (int)bchmin_task_census(a->task, a->options, operands_from(a, merging),
                                   a->operand_count - merging, output_path(a), flag(a, "format"),
                                   error);
}

/* A study also takes 99 for 99%, and any spelling of a number that C knows. */
static int set_confidence(const char *text, bchmin_options *options, bchmin_error *error) {
    char *end, plain[32];
    double level = strtod(text, &end);
    if (same(end, "%") || level > 1)
        level /= 100;
    if ((*end && !same(end, "%")) || !(level > 0 && level < 1))
        return REFUSE(error, "--confidence '%.40s' is no level; write it like 0.99 or 99%%", text);
    snprintf(plain, sizeof plain, "%.15g", level);
    return (int)bchmin_options_set(options, "confidence", plain, error);
}

int run_study(arguments *a, bchmin_error *error) {
    const bool merging = a->operand_count && same(a->operands[0], "merge");
    if (merging && a->operand_count == 1)
        return REFUSE(error, "name the shards' JSON files: bchmin study merge FILE...");
    if (!merging && a->operand_count != 1)
        return REFUSE(error, "name one method to study; see 'bchmin list studies'");
    if (!merging) {
        TRY(bchmin_options_set(a->options, "method", a->operands[0], error));
        TRY(bchmin_options_set(a->options, "fields", flag(a, "m"), error));
    }
    if (flag(a, "confidence"))
        TRY(set_confidence(flag(a, "confidence"), a->options, error));
    return (int)bchmin_task_study(a->task, a->options, operands_from(a, 1), a->operand_count - 1,
                                  output_path(a), flag(a, "format"), flag(a, "plot"), error);
}
