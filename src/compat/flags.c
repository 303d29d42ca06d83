#include "compat/flags.h"

#include <getopt.h>
#include <limits.h>
#include <stdlib.h>

#include "runtime/runtime.h"
#include "solve/options.h"

/* The release of msolve whose output this program writes. Macaulay2 compares it with a minimum. */
const char compat_version[] = "0.10.1\n";

/* Sage knows msolve by the first 45 bytes, and the benchmarks know this program by "sparsegb". */
const char compat_help[] =
    "\nmsolve library for polynomial system solving: this is not msolve, but sparsegb " SGB_VERSION
    "\nstanding in for it.\n"
    "\n"
    "Usage: msolve -f FILE [FLAG...]\n"
    "\n"
    "  -f, --file FILE           the system\n"
    "  -o, --output-file FILE    where the result goes (default: standard output)\n"
    "  -g, --groebner-basis N    1: print the leading monomials; 2: print the reduced basis\n"
    "  -e, --elimination N       order by grevlex in the first N variables, then in the others\n"
    "  -S                        saturate by the last polynomial\n"
    "  -n, --normal-form N       reduce the last N polynomials modulo the others\n"
    "  -P, --parametrization N   over Q, 0: the real points; 2: a parametrisation; 1: both\n"
    "  -p, --precision BITS      of the real points (default: 128)\n"
    "  -N N                      over Q, print only the first N polynomials of the basis\n"
    "  -c N                      0: parametrise by the last variable only; 1: by any variable\n"
    "  -t, --threads N           default: 1\n"
    "  -v, --verbose N           above 0: show each step on standard error\n"
    "  -V, --version             print the release of msolve whose output this program writes\n"
    "  -h, --help                print this text\n"
    "\n"
    "Without -g, -e, -S or -n it prints the solutions: over a prime field, a parametrisation.\n"
    "Accepted without effect: -l -L -d -i -m -q -r -s -u --random-seed.\n"
    "Refused: -C -F -I -M -O -R.\n";

enum {
    RANDOM_SEED = CHAR_MAX + 1
};

static const char LETTERS[] = ":c:Cd:e:f:F:g:hiI:l:L:m:M:n:N:o:O:p:P:q:r:R:s:St:u:v:V";

static const struct option LONG_FORMS[] = {
    {"file", required_argument, NULL, 'f'},
    {"output-file", required_argument, NULL, 'o'},
    {"groebner-basis", required_argument, NULL, 'g'},
    {"elimination", required_argument, NULL, 'e'},
    {"normal-form", required_argument, NULL, 'n'},
    {"threads", required_argument, NULL, 't'},
    {"verbose", required_argument, NULL, 'v'},
    {"version", no_argument, NULL, 'V'},
    {"help", no_argument, NULL, 'h'},
    {"parametrization", required_argument, NULL, 'P'},
    {"precision", required_argument, NULL, 'p'},
    {"linear-algebra", required_argument, NULL, 'l'},
    {"lifting-mulmat", required_argument, NULL, 'L'},
    {"reduce-gb", required_argument, NULL, 'r'},
    {"random-seed", required_argument, NULL, RANDOM_SEED},
    {"isolate", required_argument, NULL, 'I'},
    {0},
};

/* As in msolve, a number outside its range counts as the nearest end. */
static sgb_status read_number(sgb_context *context, int letter, uint32_t least, uint32_t most,
                              uint32_t *value)
{
    char *end = NULL;
    const long long number = strtoll(optarg, &end, 10);
    if (end == optarg || *end != '\0') {
        return sgb_fail(context, SGB_BAD_INPUT, "-%c: expected an integer, not '%s'", letter,
                        optarg);
    }
    *value = number < least ? least : number > most ? most : (uint32_t)number;
    return SGB_OK;
}

static sgb_status refuse(sgb_context *context, const char *flag, const char *purpose)
{
    return sgb_fail(context, SGB_BAD_INPUT, "the stand-in for msolve does not take %s, which %s",
                    flag, purpose);
}

/* -I and -M ask for nothing if their value is 0. */
static sgb_status refuse_unless_zero(sgb_context *context, int letter, const char *flag,
                                     const char *purpose)
{
    uint32_t value = 0;
    SGB_TRY(read_number(context, letter, 0, 1, &value));
    return value == 0 ? SGB_OK : refuse(context, flag, purpose);
}

static sgb_status take_flag(sgb_context *context, compat_flags *flags, int letter)
{
    switch (letter) {
    case 'f':
        flags->input = optarg;
        return SGB_OK;
    case 'o':
        flags->output = optarg;
        return SGB_OK;
    case 'g':
        return read_number(context, letter, 0, 2, &flags->basis);
    case 'e':
        return read_number(context, letter, 0, UINT32_MAX, &flags->eliminated);
    case 'n':
        return read_number(context, letter, 0, UINT32_MAX, &flags->normal_forms);
    case 'c':
        return read_number(context, letter, 0, 2, &flags->genericity);
    case 'P':
        return read_number(context, letter, 0, 2, &flags->parts);
    case 'p':
        return read_number(context, letter, 1, SGB_MAX_PRECISION, &flags->precision);
    case 'N':
        return read_number(context, letter, 0, UINT32_MAX, &flags->most);
    case 't':
        return read_number(context, letter, 1, SGB_MAX_THREADS, &flags->threads);
    case 'v':
        return read_number(context, letter, 0, 2, &flags->verbosity);
    case 'S':
        flags->saturate = true;
        return SGB_OK;
    case 'h':
        flags->help = true;
        return SGB_OK;
    case 'V':
        flags->version = true;
        return SGB_OK;
    case 'C':
        return refuse(context, "-C", "asks for a colon ideal");
    case 'F':
        return refuse(context, "-F", "reads a parametrisation in binary");
    case 'O':
        return refuse(context, "-O", "writes a parametrisation in binary");
    case 'R':
        return refuse(context, "-R", "refines real roots");
    case 'I':
        return refuse_unless_zero(context, letter, "-I (--isolate)",
                                  "reads a parametrisation and isolates its roots");
    case 'M':
        return refuse_unless_zero(context, letter, "-M", "prints a matrix of normal forms");
    default:
        return SGB_OK;
    }
}

sgb_status compat_parse(sgb_context *context, compat_flags *flags, int argc, char **argv)
{
    *flags = (compat_flags){
        .output = "-", .threads = 1, .genericity = 2, .precision = SGB_DEFAULT_PRECISION};
    for (int letter; (letter = getopt_long(argc, argv, LETTERS, LONG_FORMS, NULL)) != -1;) {
        if (letter == ':') {
            return sgb_fail(context, SGB_BAD_INPUT, "%s needs a value", argv[optind - 1]);
        }
        if (letter == '?') {
            const char name[] = {'-', (char)optopt, '\0'};
            const bool is_long = optopt == 0 || optopt == 'h' || optopt == 'V';
            return sgb_fail(context, SGB_BAD_INPUT, "unknown flag '%s'",
                            is_long ? argv[optind - 1] : name);
        }
        SGB_TRY(take_flag(context, flags, letter));
    }
    if (flags->help || flags->version) {
        return SGB_OK;
    }
    if (optind < argc) {
        return sgb_fail(context, SGB_BAD_INPUT, "unexpected argument '%s'", argv[optind]);
    }
    return flags->input == NULL ? sgb_fail(context, SGB_BAD_INPUT, "-f FILE is needed; see -h")
                                : SGB_OK;
}
