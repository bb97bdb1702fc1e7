#include "arguments.h"

#include "spelling.h"

#include <getopt.h>
#include <limits.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    MAKING = CONSTRUCT | ENUMERATE | VECTORS,
    READING = VERIFY | CONVERT,
    WRITING = CONSTRUCT | ENUMERATE | CONVERT,
    CODED = MAKING | READING | COUNT | CENSUS | INFO | TEST_DECODER,
    EVERY = CODED | STUDY | LIST
};

typedef struct {
    const char *name;
    char letter;
    const char *operand; /* NULL for a switch */
    unsigned commands;
    unsigned own; /* the commands that read it themselves, rather than pass it to the library */
    const char *help;
} flag_spec;

static const flag_spec flags[] = {
    {"m", 'm', "M", CODED | LIST, 0, "the field GF(2^M), from 2 to 64"},
    {"m", 'm', "M|FROM:TO[:STEP]", STUDY, STUDY, "the fields; ranges may be joined by commas"},
    {"poly", 0, "P", EVERY, 0, "its polynomial, such as 0x201b or 'x^13+x^4+x^3+x+1'"},
    {"d", 'd', "D", CODED | STUDY, 0,
     "the distance: even for the extended code, odd for the plain"},
    {"t", 't', "T", CODED | STUDY, 0, "the same as -d 2T+1"},
    {"i", 'i', "I", CODED, 0, "with -s, the paper's distance d(m, s, i)"},
    {"s", 's', "S", CODED, 0, "see -i"},
    {"length", 0, "N", CODED, 0, "shorten the code to positions 0..N-1"},
    {"data-bytes", 0, "B", EVERY, 0, "shorten it to 8 B bits and the check bits"},
    {"code", 0, "N,K|NAME", EVERY, 0,
     "length and dimension, as in 255,239; or see 'bchmin list codes'"},
    {"genpoly", 0, "G", EVERY, 0, "the code's generator polynomial, such as 0x769"},
    {"even", 0, NULL, CODED, 0, "the even-weight subcode, whose generator has the factor x + 1"},
    {"n", 'n', "N", ENUMERATE | VECTORS, 0, "how many: 1000000, 1e6 or 2^20"},
    {"n", 'n', "N", TEST_DECODER, 0, "how many vectors of each kind (default 200)"},
    {"all", 0, NULL, ENUMERATE, 0,
     "every word of the family or method; outside the family, of the code"},
    {"method", 0, "NAME", MAKING, 0, "see 'bchmin list methods' (default auto)"},
    {"translates", 0, "one|all", MAKING | COUNT, 0, "one word from each class, or the whole class"},
    {"orbits", 0, NULL, ENUMERATE, 0, "one word from each orbit of x -> a x^(2^k) + b"},
    {"weight", 0, "W", CONSTRUCT | ENUMERATE, 0, "words of this weight, in place of D"},
    {"orbits", 0, NULL, CENSUS, 0, "find the orbits even where a formula gives the total"},
    {"weight", 0, "W", CENSUS, 0, "count this weight, in place of the least"},
    {"miss", 0, "P", CENSUS | ENUMERATE, 0,
     "the chance that a census misses any one orbit (default 1e-10)"},
    {"estimate", 0, NULL, CENSUS, 0, "sample, and give the total with an interval"},
    {"precision", 0, "P", CENSUS, 0, "of an estimate (default: 1%, or what 5 s of work give)"},
    {"confidence", 0, "LEVEL", CENSUS, 0, "of an estimate's interval: 0.99 or 99% (default 95%)"},
    {"lightest", 0, NULL, MAKING | VERIFY, 0, "accept heavier words if none of weight D is found"},
    {"kind", 0, "KIND", VECTORS | TEST_DECODER, 0,
     "all, or one of: correctable, zero-syndromes, undetected, miscorrect,\n"
     "                         detected, outside, phantom, no-split, too-long, random"},
    {"zeros", 0, "Z", VECTORS, 0, "for zero-syndromes: how many of the first must vanish"},
    {"touch", 0, "WHERE", VECTORS | TEST_DECODER, 0,
     "an error or a flip at first (position 0), last (N-1) or parity"},
    {"timeout", 0, "SECONDS", TEST_DECODER, TEST_DECODER,
     "for each answer (default 5); the first may take 12 times as long"},
    {"library", 0, "FILE:SYMBOL", TEST_DECODER, TEST_DECODER,
     "in place of a command: int f(unsigned char *bits, size_t count)"},
    {"xor", 0, "MASK", TEST_DECODER, TEST_DECODER,
     "its words are codewords plus this: check-bits, data, all or 0x..."},
    {"junit", 0, "FILE", TEST_DECODER, TEST_DECODER, "also write the results as JUnit XML"},
    {"trials", 0, "N", STUDY, 0, "independent draws for each m (default 1e6)"},
    {"exhaustive", 0, NULL, STUDY, 0, "every candidate once"},
    {"distinct", 0, NULL, STUDY, 0, "also count the successes that were new words"},
    {"confidence", 0, "LEVEL", STUDY, STUDY, "of the interval: 0.99 or 99% (default 95%)"},
    {"plot", 0, "FILE.svg", STUDY, STUDY, "draw the results"},
    {"generator", 0, NULL, VERIFY, 0, "say whether each weight-6 word's orbit spans the code"},
    {"any-weight", 0, NULL, VERIFY, 0, "accept every codeword, and repeats: an encoder's output"},
    {"no-repeats", 0, NULL, VERIFY, 0, "do not look for repeats, and so keep no table"},
    {"steps", 0, "K", CONVERT, 0, "change the weight by 2^K (default 1)"},
    {"subspace", 0, "V,V,...", CONVERT, 0, "a basis of the subspace to use, in hex"},
    {"keep-subspaces", 0, NULL, CONVERT, 0, "record how each word was converted, for the way back"},
    {"output", 'o', "FILE", MAKING | CONVERT | STUDY | CENSUS | TEST_DECODER, EVERY,
     "write here, not to stdout; a name that ends in .gz gets gzip"},
    {"format", 0, "FORMAT", WRITING, 0, "hex, dec, log, bits, csv, mtx, raw, npy or compact"},
    {"values", 0, "KIND", WRITING, 0, "what npy, raw and csv hold: elements, positions or bits"},
    {"format", 0, "FORMAT", VERIFY, VERIFY,
     "hex, dec, log, bits, integer, csv, mtx, raw, npy or compact"},
    {"values", 0, "KIND", VERIFY, VERIFY,
     "what npy, raw or csv holds: elements, positions or bits"},
    {"format", 0, "FORMAT", STUDY | CENSUS, EVERY, "table, csv or json"},
    {"format", 0, "FORMAT", INFO, INFO, "table or json"},
    {"format", 0, "FORMAT", VECTORS, VECTORS, "json, masks (Linux's bytes) or memh (Verilog)"},
    {"input-format", 0, "FORMAT", CONVERT, 0, "of the input, if --format does not fit it"},
    {"input-values", 0, "KIND", CONVERT, 0, "of the input, if it does not say"},
    {"header", 0, "yes|no", READING, 0,
     "whether a table's first line names or numbers its columns"},
    {"index", 0, "yes|no", READING, 0, "whether a table's first column numbers its rows"},
    {"order", 0, "high|low", WRITING | VERIFY, 0, "the degree that a row of bits starts with"},
    {"one-based", 0, NULL, READING, 0, "the input's positions count from 1"},
    {"reversed", 0, NULL, READING, 0, "the input's positions count from the other end"},
    {"swap-bits", 0, NULL, VECTORS, 0, "masks put the low bit of each byte first"},
    {"resume", 0, NULL, CONSTRUCT | ENUMERATE | CENSUS, 0,
     "finish the FILE of a run that was cut short"},
    {"seed", 0, "S", MAKING | STUDY | CENSUS | TEST_DECODER, 0, "which words or draws (default 0)"},
    {"shard", 0, "K/N", ENUMERATE | STUDY | CENSUS | VECTORS, 0, "do part K of N, with K from 0"},
    {"threads", 0, "T", CODED | STUDY, 0, "default: all the cores that are allowed"},
    {"kernel", 0, "NAME", CODED | STUDY, 0, "see 'bchmin list kernels' (default: the fastest)"},
    {"memory", 0, "SIZE", MAKING | VERIFY | STUDY | CENSUS | COUNT, 0,
     "for tables, such as 2G (default: half of what is allowed)"},
    {"time-limit", 0, "SECONDS", MAKING, 0,
     "default: a search gives up after about 30 without a word"},
    {"time-limit", 0, "SECONDS", CENSUS | COUNT, 0,
     "for each code; without it, one of over five minutes is refused"},
    {"time-limit", 0, "SECONDS", TEST_DECODER, 0, "for all the vectors"},
    {"quiet", 'q', NULL, EVERY, EVERY, "no progress and no summary"},
    {"help", 'h', NULL, EVERY, EVERY, "show this"},
};

_Static_assert(LENGTH_OF(flags) <= MAX_FLAGS, "arguments.value is too short");

/* Above every letter, so that getopt's result tells a long flag from a short one. */
enum { FIRST_LONG = 256 };

static const flag_spec *spec_for(command_bit command, int result) {
    for (const flag_spec *spec = flags; spec < flags + LENGTH_OF(flags); spec++)
        if (spec->commands & command &&
            (result == spec->letter || result == FIRST_LONG + (spec - flags)))
            return spec;
    return NULL;
}

/* getopt takes any unique prefix, but a new flag would then break a script that used one. */
static const char *abbreviation(const flag_spec *spec, int result, char **argv) {
    const char *typed = argv[optind - (spec->operand && optarg == argv[optind - 1] ? 2 : 1)];
    return result >= FIRST_LONG && strcspn(typed + 2, "=") != strlen(spec->name) ? typed : NULL;
}

/* getopt reads -seed as -s with the value eed, and its refusal would speak of that. */
static bool is_long_flag_with_one_dash(command_bit command, const char *argument) {
    for (const flag_spec *spec = flags; spec < flags + LENGTH_OF(flags); spec++)
        if (spec->commands & command && argument[0] == '-' && spec->name[1] &&
            same(argument + 1, spec->name))
            return true;
    return false;
}

static int refuse_flag(command_bit command, const char *name, const char *typed,
                       bchmin_error *error) {
    spelling s = {.typed = typed + strspn(typed, "-")};
    s.length = strcspn(s.typed, "=");
    for (const flag_spec *spec = flags; spec < flags + LENGTH_OF(flags); spec++)
        if (spec->commands & command)
            consider(&s, spec->name);
    if (!s.best || (s.typed[s.length] == '=' && !s.distance))
        return REFUSE(error, "%s has no option %.40s; see 'bchmin %s --help'", name, typed, name);
    return REFUSE(error, "%s has no option %.40s; did you mean %s%s? See 'bchmin %s --help'", name,
                  typed, s.best[1] ? "--" : "-", s.best, name);
}

static int take_flag(arguments *a, int result, char **argv, bchmin_error *error) {
    const flag_spec *spec = spec_for(a->command, result);
    if (result == ':')
        return REFUSE(error, "%s needs a value; see 'bchmin %s --help'", argv[optind - 1], argv[0]);
    const char letter[] = {'-', (char)optopt, 0};
    const char *unknown = spec                            ? abbreviation(spec, result, argv)
                          : optopt && optopt < FIRST_LONG ? letter
                                                          : argv[optind - 1];
    if (!spec || unknown)
        return refuse_flag(a->command, argv[0], unknown, error);
    const char *value = a->value[spec - flags] = spec->operand ? optarg : "1";
    return spec->own & a->command ? EXIT_OK
                                  : (int)bchmin_options_set(a->options, spec->name, value, error);
}

int parse_arguments(arguments *a, command_bit command, int argc, char **argv, bchmin_error *error) {
    struct option long_flags[MAX_FLAGS + 1] = {{0}};
    char letters[2 * MAX_FLAGS] = "";
    size_t long_count = 0, letter_count = 0;
    /* The flags after a decoder's name are its own, even without a -- before it. */
    if (command == TEST_DECODER)
        letters[letter_count++] = '+';
    letters[letter_count++] = ':';
    *a =
        (arguments){.command = command, .options = bchmin_options_new(), .task = bchmin_task_new()};
    if (!a->options || !a->task)
        return OUT_OF_MEMORY(error);
    for (size_t k = 0; k < LENGTH_OF(flags); k++) {
        if (!(flags[k].commands & command))
            continue;
        long_flags[long_count++] =
            (struct option){flags[k].name, flags[k].operand ? required_argument : no_argument, NULL,
                            FIRST_LONG + (int)k};
        if (flags[k].letter)
            letters[letter_count++] = flags[k].letter;
        if (flags[k].letter && flags[k].operand)
            letters[letter_count++] = ':';
    }
    optind = 0;
    for (int result; (result = getopt_long(argc, argv, letters, long_flags, NULL)) != -1;) {
        const int status = take_flag(a, result, argv, error);
        for (int k = 1; status != EXIT_OK && k < argc && k <= optind; k++)
            if (is_long_flag_with_one_dash(command, argv[k]))
                return refuse_flag(command, argv[0], argv[k], error);
        TRY(status);
    }
    a->operands = argv + optind;
    a->operand_count = (size_t)(argc - optind);
    return EXIT_OK;
}

const char *flag(const arguments *a, const char *name) {
    for (size_t k = 0; k < LENGTH_OF(flags); k++)
        if (a->value[k] && !strcmp(flags[k].name, name))
            return a->value[k];
    return NULL;
}

static uint64_t hash_text(uint64_t hash, const char *text) {
    return XXH64(text, strlen(text), hash);
}

static bool is_a_ranks_own(const char *name, bool shared) {
    return same(name, "threads") || same(name, "kernel") || same(name, "memory") ||
           same(name, "quiet") ||
           (shared && (same(name, "output") || same(name, "resume") || same(name, "time-limit")));
}

uint64_t job_of(const arguments *a) {
    const bool shared = a->command & SHARED_COMMANDS;
    char folder[PATH_MAX];
    uint64_t hash = hash_text(a->command, !shared && getcwd(folder, sizeof folder) ? folder : "");
    for (size_t k = 0; k < LENGTH_OF(flags); k++)
        if (a->value[k] && !is_a_ranks_own(flags[k].name, shared))
            hash = hash_text(hash_text(hash, flags[k].name), a->value[k]);
    for (size_t k = 0; k < a->operand_count; k++)
        hash = hash_text(hash, a->operands[k]);
    return hash;
}

const char *output_path(const arguments *a) {
    return flag(a, "output") ? flag(a, "output") : "-";
}

void print_flags(command_bit command) {
    for (const flag_spec *spec = flags; spec < flags + LENGTH_OF(flags); spec++) {
        if (!(spec->commands & command))
            continue;
        int width = printf("  ");
        if (spec->letter)
            width += printf("-%c%s", spec->letter, spec->name[1] ? ", " : "");
        if (spec->name[1])
            width += printf("--%s", spec->name);
        if (spec->operand)
            width += printf(" %s", spec->operand);
        printf("%*s%s\n", 25 - width, "", spec->help);
    }
}
