/* The command line. One table gives the parser and the help. */
#ifndef BCHMIN_CLI_ARGUMENTS_H
#define BCHMIN_CLI_ARGUMENTS_H

#include "cli.h"

typedef enum {
    CONSTRUCT = 1,
    ENUMERATE = 2,
    COUNT = 4,
    VERIFY = 8,
    CONVERT = 16,
    STUDY = 32,
    VECTORS = 64,
    LIST = 128,
    CENSUS = 256,
    INFO = 512,
    TEST_DECODER = 1024
} command_bit;

/* The commands whose work the ranks of an MPI job divide. */
enum { SHARED_COMMANDS = ENUMERATE | STUDY | CENSUS };

enum { MAX_FLAGS = 96 };

typedef struct {
    command_bit command;
    bchmin_options *options; /* holds the flags that are the library's */
    bchmin_task *task;
    const char *value[MAX_FLAGS];
    char **operands;
    size_t operand_count;
} arguments;

/* argv[0] is the command's name. The caller frees `options`, even after a failure. */
int parse_arguments(arguments *a, command_bit command, int argc, char **argv, bchmin_error *error);

/* The text given for a flag, "1" for a switch, or NULL. */
const char *flag(const arguments *a, const char *name);

/* A hash of the job that the command line asks for. It leaves out the flags that say how one rank
 * does its part, and for a command that ranks share, where that part goes. */
uint64_t job_of(const arguments *a);

/* The path of -o, or "-" for stdout. */
const char *output_path(const arguments *a);

void print_flags(command_bit command);

#endif
