/* Workloads from files. Each call ends the program on an error. */
#ifndef TRAWL_PERF_WORKLOADS_LOAD_H
#define TRAWL_PERF_WORKLOADS_LOAD_H

#include "harness/workload.h"

/* An empty file is an error too. Messages call the file `label`. */
struct buffer read_file(const char *path, const char *label);

/* The patterns are one to a line; blank lines, a byte-order mark and CRLF are passed over. */
struct workload *load_files(struct workloads *list, const char *name, const char *text_path,
                            const char *patterns_path);

/* The folder's workloads.tsv has a row for each workload: name, kind, caseless (0 or 1), errors,
 * pattern file and text file. */
void load_folder(struct workloads *list, const char *folder);

/* Writes them into a folder that exists, as load_folder reads them. */
void save_folder(const struct workloads *list, const char *folder);

#endif
