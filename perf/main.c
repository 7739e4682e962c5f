/* The trawl-bench command. */
#include "harness/harness.h"
#include "harness/table.h"
#include "suites/rebar/rebar.h"
#include "suites/suites.h"
#include "workloads/load.h"
#include "workloads/standard.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_MIB = 64, GREATEST_NUMBER = 4096 };

static const char usage[] =
    "Usage: trawl-bench [--mib N]                on logs of N MiB that it invents (default 64)\n"
    "       trawl-bench [--mib N] --save FOLDER  writes those into FOLDER, and times nothing\n"
    "       trawl-bench FOLDER                   on the workloads in FOLDER/workloads.tsv\n"
    "       trawl-bench PATTERN_FILE TEXT        on your own, with -i (caseless), -E (regexes)\n"
    "                                            or -k N (errors)\n"
    "       trawl-bench --rebar FOLDER           on the regex cases NAME.klv and NAME.klv.xz in\n"
    "                                            FOLDER, in rebar's format; may be repeated\n"
    "Cases are named TABLE/WORKLOAD/CONTENDER, or rebar/NAME/ENGINE.\n"
    "google-benchmark's flags apply, such as\n"
    "  --benchmark_filter=^chunks/  --benchmark_repetitions=3  --benchmark_out=FILE.json\n";

static size_t parse_number(const char *flag, const char *text) {
    char *end;
    unsigned long number = strtoul(text, &end, 10);
    if (*end != '\0' || number == 0 || number > GREATEST_NUMBER) {
        give_up("%s takes a number from 1 to %d, not '%s'", flag, GREATEST_NUMBER, text);
    }
    return number;
}

struct options {
    size_t mib; /* 0 if not given */
    unsigned flags, errors;
    const char *save_folder;
    const char **rebar_folders;
    size_t rebar_count;
    char **operands;
    int operand_count;
};

static struct options parse_options(int argc, char **argv) {
    static const struct option names[] = {
        {.name = "mib", .has_arg = required_argument, .val = 'm'},
        {.name = "rebar", .has_arg = required_argument, .val = 'r'},
        {.name = "save", .has_arg = required_argument, .val = 's'},
        {0}};
    struct options options = {.flags = TRAWL_LITERAL,
                              .rebar_folders = allocate((size_t)argc, sizeof(const char *))};
    for (int key; (key = getopt_long(argc, argv, "iEk:", names, NULL)) != -1;) {
        if (key == '?') {
            give_up("unknown flag\n%s", usage);
        }
        options.mib = key == 'm' ? parse_number("--mib", optarg) : options.mib;
        options.flags |= key == 'i' ? TRAWL_CASELESS : key == 'E' ? TRAWL_REGEX : 0;
        options.errors = key == 'k' ? (unsigned)parse_number("-k", optarg) : options.errors;
        options.save_folder = key == 's' ? optarg : options.save_folder;
        if (key == 'r') {
            options.rebar_folders[options.rebar_count++] = optarg;
        }
    }
    options.operands = argv + optind;
    options.operand_count = argc - optind;
    const bool has_pattern_flags = options.flags != TRAWL_LITERAL || options.errors > 0;
    if (options.operand_count > 2 || (has_pattern_flags && options.operand_count != 2) ||
        (options.rebar_count > 0 && (options.operand_count > 0 || options.mib > 0))) {
        give_up("wrong arguments\n%s", usage);
    }
    return options;
}

static void gather_workloads(struct workloads *workloads, const struct options *options) {
    if (options->operand_count == 2) {
        struct workload *yours =
            load_files(workloads, "yours", options->operands[1], options->operands[0]);
        yours->flags = options->flags;
        yours->errors = options->errors;
    } else if (options->operand_count == 1) {
        load_folder(workloads, options->operands[0]);
    } else {
        add_standard_workloads(workloads, (options->mib > 0 ? options->mib : USUAL_MIB) << 20);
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
    const struct options options = parse_options(argc, argv);
    if (options.rebar_count > 0) {
        return rebar_run(options.rebar_folders, options.rebar_count) ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    gather_workloads(&workloads, &options);
    if (options.save_folder != NULL) {
        save_folder(&workloads, options.save_folder);
        return EXIT_SUCCESS;
    }
    add_literal_tables(workloads_of_kind(&workloads, KIND_LITERAL));
    add_regex_tables(workloads_of_kind(&workloads, KIND_REGEX));
    add_fuzzy_tables(workloads_of_kind(&workloads, KIND_FUZZY));
    add_classic_table(&workloads);
    add_scaling_table(&workloads);
#ifdef HAVE_LIBHS
    add_libhs_tables(&workloads);
#endif
#ifdef HAVE_TEXT
    add_distance_tables(&workloads);
    add_structure_tables(&workloads);
#endif
    harness_run();
    return tables_print() ? EXIT_SUCCESS : EXIT_FAILURE;
}
