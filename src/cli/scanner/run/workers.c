/* A job is a block or a span of a file, and yields findings. Each thread takes a job from the first
 * file that can give one, and whichever thread sees that the next findings are ready prints them.
 * No thread waits for its turn, unless so much is unprinted that memory would grow. */
#include "cli/scanner/run/workers.h"

#include "cli/scanner/output/progress.h"
#include "cli/scanner/run/file_search.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    UNPRINTED_BYTES_PER_THREAD = 4 << 20,
    LARGEST_SPARE = 1 << 20,
    FILES_PER_THREAD = 64,
    MOST_FILES = 256,
    FILES_WALKED_AT_ONCE = 16,
};

/* The lock is held for less time than it takes to sleep and be woken. */
#ifdef PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP
#define BRIEF_LOCK PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP
#else
#define BRIEF_LOCK PTHREAD_MUTEX_INITIALIZER
#endif

struct job {
    struct job *next;
    struct findings findings;
    bool is_done;
};

struct task {
    struct task *next;
    struct entry entry;
    struct file file;
    struct listing listing;
    struct job *first_job, *last_job;
    bool is_begun;
    bool is_busy;    /* a thread is opening the file, or reading its next block */
    bool is_drained; /* it gives no more jobs */
};

struct workers {
    const struct query *query;
    struct totals *totals; /* the printing thread's, as the listings are */
    pthread_mutex_t lock;
    pthread_cond_t changed;
    struct walk walk; /* the walking thread's */
    struct task *first_task, *last_task;
    struct job *spare_jobs;
    size_t task_count, unbegun_count, spare_count, unprinted_bytes;
    pthread_t *helpers;
    size_t helper_count, idle_count;
    bool is_walking, has_walked_all, is_printing, is_over;
};

static void *work(void *argument);

/* Threads start only once there is work for them, so that a small search starts fast. */
static void call_for_help(struct workers *workers) {
    if (workers->idle_count > 0) {
        pthread_cond_signal(&workers->changed);
    } else if (workers->helper_count + 1 < workers->query->options->threads && !workers->is_over) {
        workers->helper_count +=
            pthread_create(&workers->helpers[workers->helper_count], NULL, work, workers) == 0;
    }
}

/* Adds some files before the others run out. Returns false if it is not time to. */
static bool walk_on(struct workers *workers) {
    const size_t most = least_of(FILES_PER_THREAD * workers->query->options->threads, MOST_FILES);
    if (workers->is_walking || workers->has_walked_all ||
        workers->unbegun_count >= FILES_WALKED_AT_ONCE + workers->helper_count ||
        workers->task_count + FILES_WALKED_AT_ONCE > most) {
        return false;
    }
    workers->is_walking = true;
    pthread_mutex_unlock(&workers->lock);
    struct task *tasks[FILES_WALKED_AT_ONCE];
    size_t count = 0;
    for (struct entry entry; count < FILES_WALKED_AT_ONCE && walk_next(&workers->walk, &entry);) {
        struct task *task = tasks[count++] = allocate(1, sizeof *task);
        task->entry = entry;
        task->file.descriptor = -1;
        task->listing = (struct listing){
            .query = workers->query, .totals = workers->totals, .entry = &task->entry};
    }
    pthread_mutex_lock(&workers->lock);
    for (size_t i = 0; i < count; i++) {
        *(workers->first_task != NULL ? &workers->last_task->next : &workers->first_task) =
            tasks[i];
        workers->last_task = tasks[i];
    }
    workers->task_count += count;
    workers->unbegun_count += count;
    workers->has_walked_all = count < FILES_WALKED_AT_ONCE;
    workers->is_walking = false;
    return true;
}

/* A read that may block must be needed for certain, or the search could not end without it. */
static struct task *find_task(struct workers *workers) {
    const bool has_room =
        workers->unprinted_bytes < UNPRINTED_BYTES_PER_THREAD * workers->query->options->threads;
    for (struct task *task = workers->first_task; task != NULL; task = task->next) {
        const bool is_next =
            task == workers->first_task && task->first_job == NULL && !workers->is_printing;
        if (!task->is_drained && !task->is_busy &&
            (is_next || (has_room && (!task->entry.may_block || task->file.has_spans)))) {
            return task;
        }
    }
    return NULL;
}

static struct job *add_job(struct workers *workers, struct task *task) {
    struct job *job = workers->spare_jobs != NULL ? workers->spare_jobs : allocate(1, sizeof *job);
    workers->spare_count -= workers->spare_jobs != NULL;
    workers->spare_jobs = job->next;
    job->next = NULL;
    job->is_done = false;
    *(task->first_job != NULL ? &task->last_job->next : &task->first_job) = job;
    return task->last_job = job;
}

static size_t bytes_held(const struct findings *findings) {
    return findings->records.capacity + findings->block.capacity;
}

static void free_job(struct job *job) {
    findings_clear(&job->findings);
    bytes_free(&job->findings.records);
    free(job);
}

/* With the lock not held, and the task busy. */
static struct block open_or_read(struct task *task, struct searcher *searcher,
                                 struct findings *findings) {
    struct file *file = &task->file;
    if (!task->is_begun && (task->entry.notes.error != NULL || task->entry.notes.warning != NULL)) {
        file->notes = task->entry.notes;
        task->entry.notes = (struct notes){0};
    } else if (!task->is_begun) {
        file_open(file, searcher->selector.query->options, &task->entry);
    }
    return file->has_spans ? (struct block){0} : read_block(file, searcher, findings);
}

static void do_job(struct workers *workers, struct task *task, struct searcher *searcher) {
    const bool is_caught_up =
        task->first_job == NULL && !(workers->is_printing && task == workers->first_task);
    searcher->selector.origin = (struct origin){shown_name(&task->entry),
                                                is_caught_up ? task->listing.lines : UNKNOWN_LINES};
    struct job *job = add_job(workers, task);
    struct block block = {0};
    if (!task->file.has_spans) {
        task->is_busy = true;
        workers->unbegun_count -= !task->is_begun;
        if (workers->unbegun_count > 0 && !task->entry.may_block) {
            call_for_help(workers);
        }
        pthread_mutex_unlock(&workers->lock);
        block = open_or_read(task, searcher, &job->findings);
        pthread_mutex_lock(&workers->lock);
        task->is_busy = false;
        task->is_begun = true;
    }
    const uint64_t span = task->file.has_spans ? file_claim_span(&task->file) : 0;
    task->is_drained |= file_has_ended(&task->file);
    if (!task->is_drained &&
        (task->file.has_spans || (!task->entry.may_block && block.offset > BLOCK_BYTES))) {
        call_for_help(workers);
    }
    pthread_mutex_unlock(&workers->lock);
    if (task->file.has_spans) {
        search_span(&task->file, span, searcher, &job->findings);
    } else {
        search_block(searcher, block, &job->findings);
    }
    pthread_mutex_lock(&workers->lock);
    job->is_done = true;
    workers->unprinted_bytes += sizeof *job + bytes_held(&job->findings);
}

static void print_job(struct workers *workers, struct task *task) {
    struct job *job = task->first_job;
    const size_t bytes = bytes_held(&job->findings);
    task->first_job = job->next;
    task->listing.is_unopened = !task->file.is_opened;
    task->listing.has_size = task->file.is_stored_plainly;
    task->listing.stored_size = task->file.stored_size;
    pthread_mutex_unlock(&workers->lock);
    if (!task->listing.is_over && !workers->totals->is_over) {
        listing_take(&task->listing, &job->findings);
    }
    findings_clear(&job->findings);
    if (workers->query->options->shows_progress) {
        progress_show(task->listing.bytes, task->file.size, workers->totals->files,
                      workers->totals->bytes);
    }
    pthread_mutex_lock(&workers->lock);
    task->is_drained |= task->listing.is_over;
    workers->unprinted_bytes -= sizeof *job + bytes;
    if (bytes <= LARGEST_SPARE && workers->spare_count <= 2 * workers->helper_count) {
        job->next = workers->spare_jobs;
        workers->spare_jobs = job;
        workers->spare_count++;
    } else {
        free_job(job);
    }
}

static void end_task(struct task *task) {
    while (task->first_job != NULL) {
        struct job *job = task->first_job;
        task->first_job = job->next;
        free_job(job);
    }
    const struct options *options = task->listing.query->options;
    if (task->entry.descriptor == STDIN_FILENO && task->listing.selected == options->max_count &&
        task->listing.past_selected > 0) {
        file_leave_input_at(&task->file, task->listing.past_selected);
    }
    listing_end(&task->listing);
    file_close(&task->file);
    free(task->entry.notes.error);
    free(task->entry.notes.warning);
    free(task->entry.path);
    free(task);
}

/* Returns false if nothing is ready. */
static bool print_next(struct workers *workers) {
    struct task *task = workers->first_task;
    if (workers->is_printing || task == NULL ||
        !(task->first_job != NULL ? task->first_job->is_done : task->is_drained)) {
        return false;
    }
    workers->is_printing = true;
    if (task->first_job != NULL) {
        print_job(workers, task);
    } else {
        workers->first_task = task->next;
        workers->task_count--;
        pthread_mutex_unlock(&workers->lock);
        end_task(task);
        pthread_mutex_lock(&workers->lock);
    }
    workers->is_printing = false;
    workers->is_over = workers->totals->is_over;
    return true;
}

static void *work(void *argument) {
    struct workers *workers = argument;
    struct searcher searcher = searcher_new(workers->query);
    pthread_mutex_lock(&workers->lock);
    while (!workers->is_over) {
        if (print_next(workers) || walk_on(workers)) {
            continue;
        }
        struct task *task = find_task(workers);
        if (task != NULL) {
            do_job(workers, task, &searcher);
        } else if (workers->first_task == NULL && !workers->is_printing &&
                   workers->has_walked_all) {
            workers->is_over = true;
        } else {
            workers->idle_count++;
            pthread_cond_wait(&workers->changed, &workers->lock);
            workers->idle_count--;
        }
    }
    pthread_cond_broadcast(&workers->changed);
    pthread_mutex_unlock(&workers->lock);
    searcher_free(&searcher);
    return NULL;
}

void search_files(const struct query *query, const int *copies, struct totals *totals) {
    struct workers workers = {
        .query = query,
        .totals = totals,
        .lock = BRIEF_LOCK,
        .changed = PTHREAD_COND_INITIALIZER,
        .walk = {.options = query->options, .copies = copies},
        .helpers = allocate((size_t)query->options->threads, sizeof *workers.helpers)};
    work(&workers);
    for (size_t i = 0; i < workers.helper_count; i++) {
        pthread_join(workers.helpers[i], NULL);
    }
    for (struct task *task = workers.first_task, *next; task != NULL; task = next) {
        next = task->next;
        end_task(task);
    }
    for (struct job *job = workers.spare_jobs, *next; job != NULL; job = next) {
        next = job->next;
        free_job(job);
    }
    walk_end(&workers.walk);
    free(workers.helpers);
}
