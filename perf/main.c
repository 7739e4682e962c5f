/* The trawl-bench command. */
#include "harness.h"
#include "load.h"
#include "standard.h"
#include "suites.h"
#include "table.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_MIB = 64, GREATEST_NUMBER = 4096 };

static const char usage[] =
    "Usage: trawl-bench [--mib N]                on logs of N MiB that it invents (default 64)\n"
    "       trawl-bench FOLDER                   on the workloads in FOLDER/workloads.tsv\n"
    "       trawl-bench PATTERN_FILE TEXT        on your own, with -i (caseless), -E (regexes)\n"
    "                                            or -k N (errors)\n"
    "Cases are named TABLE/WORKLOAD/CONTENDER. google-benchmark's flags apply, such as\n"
    "  --benchmark_filter=^chunks/  --benchmark_repetitions=3  --benchmark_out=FILE.json\n";

static size_t parse_number(const char *flag, const char *text) {
    char *end;
    unsigned long number = strtoul(text, &end, 10);
    if (*end != '\0' || number == 0 || number > GREATEST_NUMBER) {
        give_up("%s takes a number from 1 to %d, not '%s'", flag, GREATEST_NUMBER, text);
    }
    return number;
}

static void gather_workloads(struct workloads *workloads, int argc, char **argv) {
    static const struct option names[] = {{"mib", required_argument, NULL, 'm'}, {0}};
    size_t mib = USUAL_MIB;
    unsigned flags = TRAWL_LITERAL;
    unsigned errors = 0;
    for (int key; (key = getopt_long(argc, argv, "iEk:", names, NULL)) != -1;) {
        if (key == '?') {
            give_up("unknown flag\n%s", usage);
        }
        mib = key == 'm' ? parse_number("--mib", optarg) : mib;
        flags |= key == 'i' ? TRAWL_CASELESS : key == 'E' ? TRAWL_REGEX : 0;
        errors = key == 'k' ? (unsigned)parse_number("-k", optarg) : errors;
    }
    if (argc - optind == 2) {
        struct workload *yours = load_files(workloads, "yours", argv[optind + 1], argv[optind]);
        yours->flags = flags;
        yours->errors = errors;
    } else if (argc - optind > 2 || flags != TRAWL_LITERAL || errors > 0) {
        give_up("wrong arguments\n%s", usage);
    } else if (argc - optind == 1) {
        load_folder(workloads, argv[optind]);
    } else {
        add_standard_workloads(workloads, mib << 20);
    }
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0) {
            return fputs(usage, stdout) == EOF;
        }
    }
    static struct workloads workloads;
    harness_begin(&argc, argv);
    gather_workloads(&workloads, argc, argv);
    add_literal_tables(workloads_of_kind(&workloads, KIND_LITERAL));
    add_regex_tables(workloads_of_kind(&workloads, KIND_REGEX));
    add_fuzzy_tables(workloads_of_kind(&workloads, KIND_FUZZY));
    add_classic_table(&workloads);
    add_scaling_table(&workloads);
#ifdef HAVE_TEXT
    add_distance_tables(&workloads);
    add_structure_tables(&workloads);
#endif
    harness_run();
    return tables_print() ? EXIT_SUCCESS : EXIT_FAILURE;
}
