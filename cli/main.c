#include "cluster.h"
#include "commands/commands.h"
#include "decoder/library.h"
#include "spelling.h"

#include <errno.h>

typedef struct {
    const char *name, *operands, *summary, *example;
    command_bit bit;
    size_t most_operands;
    command_function *run;
} command;

static const command commands[] = {
    {"construct", "", "make one word", "-m 13 -t 8 --format log", CONSTRUCT, 0, run_enumerate},
    {"enumerate", "", "make -n N distinct words, or --all", "-m 31 -d 28 -n 1e6 -o words.npy",
     ENUMERATE, 0, run_enumerate},
    {"count", "", "print the size of the family; outside it, count the code's words", "-m 16 -d 28",
     COUNT, 0, run_count},
    {"census", "[merge FILE...]", "find a code's true minimum weight, and how many words have it",
     "-m 8 -d 38", CENSUS, SIZE_MAX, run_census},
    {"verify", "[FILE...]", "check words, from files or stdin, and find repeats", "words.*.npy",
     VERIFY, SIZE_MAX, run_verify},
    {"convert", "[up|down] [FILE]", "change the format of words, or double or halve their weight",
     "words.npy -o words.csv", CONVERT, 2, run_convert},
    {"study", "METHOD | merge FILE...", "measure how often a construction succeeds",
     "i3-heuristic -m 6:16 --trials 1e7", STUDY, SIZE_MAX, run_study},
    {"vectors", "", "make error patterns that test a decoder",
     "--code nand-512 --kind miscorrect -n 10", VECTORS, 0, run_vectors},
    {"test-decoder", "-- COMMAND...",
     "run a decoder on every kind of vector, and say what is wrong",
     "--code nand-512 -- python3 decoder.py", TEST_DECODER, SIZE_MAX, run_test_decoder},
    {"info", "", "show the code that the options name", "--genpoly 0x769", INFO, 0, run_info},
    {"list", "methods|studies|kernels|distances|codes", "show what is available", "distances -m 16",
     LIST, 1, run_list},
};

static void print_overview(void) {
    puts("bchmin makes minimum-weight codewords of binary BCH codes.\n\n"
         "usage: bchmin COMMAND [OPTION...]\n");
    for (const command *c = commands; c < commands + LENGTH_OF(commands); c++)
        printf("  %-13s %s\n", c->name, c->summary);
    printf("\nexample: bchmin enumerate %s\n\n", commands[1].example);
    puts(
        "'bchmin COMMAND --help' lists a command's options, and 'bchmin --version' the release.\n\n"
        "exit status: 0 done; 1 a bad or repeated word, or a wrong answer of a decoder;\n"
        "2 a bad request or unreadable input; 3 not met in full, but what was written is valid;\n"
        "4 a failed write or no memory; 130 interrupted.");
}

static void print_help(const command *c) {
    if (c->bit == TEST_DECODER) {
        printf("usage: bchmin %s [OPTION...] %s\n\n%s\n\n", c->name, c->operands, c->summary);
        puts("The command gets each received word as a line of 0s and 1s, highest degree first.\n"
             "It answers with one line, and flushes it: the corrected word, or 'fail'.\n");
    } else {
        printf("usage: bchmin %s%s%s [OPTION...]\n\n%s\n\n", c->name, *c->operands ? " " : "",
               c->operands, c->summary);
    }
    print_flags(c->bit);
    printf("\nexample: bchmin %s %s\n", c->name, c->example);
}

static int read_command_line(const command *c, arguments *a, int argc, char **argv,
                             bchmin_error *error) {
    TRY(parse_arguments(a, c->bit, argc, argv, error));
    if (a->operand_count > c->most_operands && !flag(a, "help"))
        return REFUSE(error, "%s does not expect '%.60s'; see 'bchmin %s --help'", c->name,
                      a->operands[c->most_operands], c->name);
    return EXIT_OK;
}

/* Even -q does not silence this, as every word would be of the wrong code. */
static void warn_of_other_readings(const arguments *a) {
    bchmin_code *code;
    if (cluster_rank() || !(flag(a, "poly") || flag(a, "genpoly") || flag(a, "code")) ||
        bchmin_code_new(a->options, &code, NULL) != BCHMIN_OK)
        return;
    if (*bchmin_code_warning(code))
        complain("warning: %s", bchmin_code_warning(code));
    bchmin_code_free(code);
}

static int run_command(const command *c, arguments *a, bchmin_error *error) {
    const bool shared = c->bit & SHARED_COMMANDS;
    set_quiet(flag(a, "quiet") || cluster_rank());
    warn_of_other_readings(a);
    if (shared)
        share_among_ranks(a->task);
    else if (cluster_rank())
        return EXIT_OK;
    else if (cluster_size() > 1)
        complain("warning: %u ranks were given this %s, which cannot be divided, so only the first "
                 "runs it",
                 cluster_size(), c->name);
    report_on(a->task);
    catch_signals(a->task);
    return c->run(a, error);
}

/* Every rank that fails says why, unless rank 0 has said the same. */
static void report_failure(int status, const bchmin_error *error) {
    const bchmin_error own = status == EXIT_OK ? (bchmin_error){""} : *error;
    bchmin_error first = own;
    cluster_take_from(0, &first, sizeof first);
    if (!*own.message)
        return;
    if (!cluster_rank())
        complain("%s", own.message);
    else if (!same(own.message, first.message))
        complain("rank %u: %s", cluster_rank(), own.message);
}

static int refuse_command(const char *typed, bchmin_error *error) {
    spelling s = {.typed = typed + strspn(typed, "-")};
    s.length = strlen(s.typed);
    for (const command *c = commands; c < commands + LENGTH_OF(commands); c++)
        consider(&s, c->name);
    consider(&s, "help");
    consider(&s, "version");
    if (!s.best)
        return REFUSE(error, "there is no command '%.40s'; see 'bchmin --help'", typed);
    return REFUSE(error, "there is no command '%.40s'; did you mean '%s%s'? See 'bchmin --help'",
                  typed, same(s.best, "version") ? "--" : "", s.best);
}

/* NULL if there is none. */
static const command *command_named(const char *name) {
    for (const command *c = commands; c < commands + LENGTH_OF(commands); c++)
        if (same(name, c->name))
            return c;
    return NULL;
}

/* For a command line that starts with no command. */
static int inform(int argc, char **argv, bchmin_error *error) {
    if (argc < 2) {
        print_overview();
        return REFUSE(error, "no command is given");
    }
    if (same(argv[1], "--version") || same(argv[1], "-V"))
        printf("bchmin %s\n", bchmin_version());
    else if (!same(argv[1], "--help") && !same(argv[1], "-h") && !same(argv[1], "help"))
        return refuse_command(argv[1], error);
    else if (command_named(argv[2]))
        print_help(command_named(argv[2]));
    else
        print_overview();
    return EXIT_OK;
}

/* Ranks may be on different CPUs, so one can refuse a --kernel that the others take. All agree on
 * that first. Then those with the same job part from the others, which may have other commands. */
static int run(arguments *a, int argc, char **argv, bchmin_error *error) {
    const command *c = argc < 2 ? NULL : command_named(argv[1]);
    TRY(cluster_max(c ? read_command_line(c, a, argc - 1, argv + 1, error)
                      : inform(argc, argv, error)));
    cluster_split(c ? job_of(a) : 0);
    if (c && !flag(a, "help"))
        return run_command(c, a, error);
    if (c && !cluster_rank())
        print_help(c);
    return EXIT_OK;
}

int main(int argc, char **argv) {
    /* The task lasts as long as the process, since a signal may still cancel it. */
    static arguments a;
    bchmin_error error = {""};
    if (argc == 3 && same(argv[1], SERVE_LIBRARY))
        return serve_library(argv[2]);
    cluster_start();
    int status = run(&a, argc, argv, &error);
    bchmin_options_free(a.options);
    progress_clear();
    if ((fflush(stdout) || ferror(stdout)) && status == EXIT_OK && errno != EPIPE)
        status = FAIL(&error, EXIT_SYSTEM, "cannot write to stdout: %s", strerror(errno));
    if (status == EXIT_PIPE_CLOSED)
        status = EXIT_OK;
    if (status == BCHMIN_WRITE_FAILED)
        status = EXIT_SYSTEM;
    report_failure(status, &error);
    if (status != EXIT_OK && caught_signal())
        status = 128 + caught_signal();
    cluster_stop();
    return status;
}
