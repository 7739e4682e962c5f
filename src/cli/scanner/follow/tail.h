/* The bytes of one open file as it grows, through truncation, and for a while after its name has
 * gone to another. One task reads it, and sleeps when there is nothing new. */
#ifndef TRAWL_CLI_SCANNER_FOLLOW_TAIL_H
#define TRAWL_CLI_SCANNER_FOLLOW_TAIL_H

#include "cli/scanner/files/walk.h"
#include "cli/scanner/follow/archives.h"
#include "cli/scanner/follow/segments.h"
#include "cli/scanner/follow/watch.h"

#include <sys/queue.h>

/* The files that have had one name, from the newest. */
LIST_HEAD(tails, tail);

struct tail {
    struct log log;
    struct stat status;
    const char *name;
    struct task *task; /* its owner sets it */
    struct restarts restarts;
    bool has_ended;
    /* The rest is its own. */
    struct tails *tails;
    LIST_ENTRY(tail) link;
    struct watch watch;
    struct archive *copies;   /* to be read before the file */
    uint64_t copy_offset;     /* in the first of them */
    struct bytes held_over;   /* for the next source */
    bool is_at_truncation;    /* the next bytes are the first after one */
    bool was_copied;          /* at that truncation */
    bool has_paused_mid_line; /* when it was last quiet */
    bool is_awaited;          /* by a newer one, until it has caught up */
    bool is_replaced, is_hurried, has_complained;
    double replaced_at, grew_at;
};

/* Takes over the descriptor, and is the newest of the tails. */
struct tail *tail_new(struct tails *tails, const struct options *options, const struct entry *entry,
                      int descriptor);
void tail_free(struct tail *tail);

/* It has the name again. */
void tail_make_newest(struct tail *tail);

/* It is to end as soon as it is quiet, or at once. */
void tail_hurry(struct tail *tail);
void tail_stop(struct tail *tail);

/* The source ends when another text takes the place of this one, or the tail has ended. */
struct source *tail_next_text(struct tail *tail, struct notes *notes);

/* Waits out a text that is of no use, up to the next truncation. */
void tail_pass_over_text(struct tail *tail);

#endif
