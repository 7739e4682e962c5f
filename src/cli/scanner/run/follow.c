#include "cli/scanner/run/follow.h"

#include "cli/common/report.h"
#include "cli/input/tail.h"
#include "cli/scanner/run/file_search.h"

#include <pthread.h>
#include <stdlib.h>

static pthread_mutex_t printing = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t one_has_ended = PTHREAD_COND_INITIALIZER;
static size_t followers;

struct follower {
    struct entry entry;
    struct listing listing;
    struct searcher searcher;
    struct findings findings;
};

/* Returns whether more of the file matters. */
static bool print_findings(struct follower *follower) {
    pthread_mutex_lock(&printing);
    listing_take(&follower->listing, &follower->findings);
    const bool goes_on = !follower->listing.is_over && !follower->listing.totals->is_over;
    pthread_mutex_unlock(&printing);
    return goes_on;
}

/* Closes the file. Returns as print_findings does. */
static bool read_through(struct follower *follower, struct file *file) {
    bool goes_on;
    do {
        search_block(&follower->searcher,
                     read_block(file, &follower->searcher, &follower->findings),
                     &follower->findings);
        goes_on = print_findings(follower);
    } while (goes_on && !file_has_ended(file));
    file_close(file);
    return goes_on;
}

static void follow_name(struct follower *follower) {
    const struct options *options = follower->listing.query->options;
    struct tail *tail = tail_new(follower->entry.path);
    const int error = tail_look(tail);
    if (error != 0 && !options->is_silent) {
        pthread_mutex_lock(&printing);
        complain("%s: %s; waiting for it", follower->entry.name, strerror(error));
        pthread_mutex_unlock(&printing);
    }
    struct file file;
    do {
        follower->listing.lines = follower->listing.last_printed =
            follower->listing.waiting.length = 0;
        follower->listing.is_binary = false;
        file = (struct file){.descriptor = -1};
        file_attach(&file, options, tail_next(tail, &file.notes));
    } while (read_through(follower, &file));
    tail_free(tail);
}

static void *follow(void *argument) {
    struct follower *follower = argument;
    struct entry *entry = &follower->entry;
    follower->searcher.selector.origin = (struct origin){shown_name(entry), UNKNOWN_LINES};
    if (entry->notes.error != NULL || entry->notes.warning != NULL) {
        follower->findings.notes = entry->notes;
        print_findings(follower);
    } else if (entry->may_block) {
        struct file file;
        file_open(&file, follower->listing.query->options, entry);
        read_through(follower, &file);
    } else {
        follow_name(follower);
    }
    searcher_free(&follower->searcher);
    bytes_free(&follower->findings.records);
    pthread_mutex_lock(&printing);
    listing_end(&follower->listing);
    free(entry->path);
    free(follower);
    followers--;
    pthread_cond_signal(&one_has_ended);
    pthread_mutex_unlock(&printing);
    return NULL;
}

void follow_files(const struct query *query, struct totals *totals) {
    struct walk walk = {.options = query->options};
    pthread_mutex_lock(&printing);
    for (struct entry entry; !totals->is_over && walk_next(&walk, &entry); followers++) {
        struct follower *follower = allocate(1, sizeof *follower);
        *follower = (struct follower){
            .entry = entry,
            .listing = {.query = query, .totals = totals, .entry = &follower->entry},
            .searcher = searcher_new(query)};
        pthread_t thread;
        const int error = pthread_create(&thread, NULL, follow, follower);
        if (error != 0) {
            totals->has_failed = totals->is_over =
                !complain("%s: cannot be followed: %s", entry.name, strerror(error));
        } else {
            pthread_detach(thread);
        }
    }
    while (followers > 0 && !totals->is_over) {
        pthread_cond_wait(&one_has_ended, &printing);
    }
}
