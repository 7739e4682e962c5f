/* A job is a block or a span of a file, and yields a digest. Each thread takes a job from the first
 * file that can give one, and whichever thread finds the next digest ready prints it. No thread
 * waits for its turn, unless so much is unprinted that memory would grow. */
#include "cli/scanner/crew.h"

#include "cli/scanner/file.h"
#include "cli/scanner/progress.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    UNPRINTED_BYTES_PER_THREAD = 4 << 20,
    LARGEST_SPARE = 1 << 20,
    FILES_PER_THREAD = 4,
    MOST_FILES = 256
};

struct job {
    struct job *next;
    struct digest digest;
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

struct crew {
    const struct query *query;
    struct totals *totals; /* the printing thread's, as the listings are */
    pthread_mutex_t lock;
    pthread_cond_t changed;
    struct walk walk;
    struct task *first_task, *last_task;
    struct job *spare_jobs;
    size_t task_count, spare_count, unprinted_bytes;
    pthread_t *helpers;
    size_t helper_count, idle_count;
    bool is_printing, is_over;
};

static void *work(void *argument);

/* Threads start only once there is work for them, so that a small search starts fast. */
static void call_for_help(struct crew *crew) {
    if (crew->idle_count > 0) {
        pthread_cond_signal(&crew->changed);
    } else if (crew->helper_count + 1 < crew->query->options->threads && !crew->is_over) {
        crew->helper_count +=
            pthread_create(&crew->helpers[crew->helper_count], NULL, work, crew) == 0;
    }
}

static struct task *add_task(struct crew *crew) {
    struct entry entry;
    if (crew->task_count >=
            least_of(FILES_PER_THREAD * crew->query->options->threads, MOST_FILES) ||
        !walk_next(&crew->walk, &entry)) {
        return NULL;
    }
    struct task *task = allocate(1, sizeof *task);
    task->entry = entry;
    task->file.descriptor = -1;
    task->listing =
        (struct listing){.query = crew->query, .totals = crew->totals, .entry = &task->entry};
    *(crew->first_task != NULL ? &crew->last_task->next : &crew->first_task) = task;
    crew->task_count++;
    return crew->last_task = task;
}

/* A read that may block must be needed for certain, or the search could not end without it. */
static struct task *find_task(struct crew *crew) {
    const bool has_room =
        crew->unprinted_bytes < UNPRINTED_BYTES_PER_THREAD * crew->query->options->threads;
    for (struct task *task = crew->first_task;
         !crew->is_over && (task != NULL || (task = add_task(crew)) != NULL); task = task->next) {
        const bool is_next =
            task == crew->first_task && task->first_job == NULL && !crew->is_printing;
        if (!task->is_drained && !task->is_busy &&
            (is_next || (has_room && (!task->entry.may_block || task->file.has_spans)))) {
            return task;
        }
    }
    return NULL;
}

static struct job *add_job(struct crew *crew, struct task *task) {
    struct job *job = crew->spare_jobs != NULL ? crew->spare_jobs : allocate(1, sizeof *job);
    crew->spare_count -= crew->spare_jobs != NULL;
    crew->spare_jobs = job->next;
    job->next = NULL;
    job->is_done = false;
    *(task->first_job != NULL ? &task->last_job->next : &task->first_job) = job;
    return task->last_job = job;
}

static void free_job(struct job *job) {
    digest_clear(&job->digest);
    bytes_free(&job->digest.records);
    free(job);
}

/* With the lock not held, and the task busy. */
static struct block open_or_read(struct task *task, struct sieve *sieve, struct digest *digest) {
    struct file *file = &task->file;
    if (!task->is_begun && (task->entry.notes.error != NULL || task->entry.notes.warning != NULL)) {
        file->notes = task->entry.notes;
        task->entry.notes = (struct notes){0};
    } else if (!task->is_begun) {
        file_open(file, sieve->query->options, &task->entry);
    }
    return file->has_spans ? (struct block){0} : file_read(file, sieve, digest);
}

static void do_job(struct crew *crew, struct task *task, struct sieve *sieve) {
    struct job *job = add_job(crew, task);
    struct block block = {0};
    if (!task->file.has_spans) {
        task->is_busy = true;
        if (walk_may_go_on(&crew->walk) && !task->entry.may_block) {
            call_for_help(crew);
        }
        pthread_mutex_unlock(&crew->lock);
        block = open_or_read(task, sieve, &job->digest);
        pthread_mutex_lock(&crew->lock);
        task->is_busy = false;
        task->is_begun = true;
    }
    const uint64_t span = task->file.has_spans ? file_claim_span(&task->file) : 0;
    task->is_drained |= file_has_ended(&task->file);
    if (!task->is_drained &&
        (task->file.has_spans || (!task->entry.may_block && block.offset > BLOCK_BYTES))) {
        call_for_help(crew);
    }
    pthread_mutex_unlock(&crew->lock);
    if (task->file.has_spans) {
        file_sieve_span(&task->file, span, sieve, &job->digest);
    } else {
        sieve_block(sieve, block, &job->digest);
    }
    pthread_mutex_lock(&crew->lock);
    job->is_done = true;
    crew->unprinted_bytes += sizeof *job + job->digest.records.capacity;
}

static void print_job(struct crew *crew, struct task *task) {
    struct job *job = task->first_job;
    const size_t bytes = job->digest.records.capacity;
    task->first_job = job->next;
    task->listing.is_unopened = task->file.descriptor < 0;
    pthread_mutex_unlock(&crew->lock);
    if (!task->listing.is_over && !crew->totals->is_over) {
        listing_take(&task->listing, &job->digest);
    }
    digest_clear(&job->digest);
    if (crew->query->options->shows_progress) {
        progress_show(task->listing.bytes, task->file.size, crew->totals->files,
                      crew->totals->bytes);
    }
    pthread_mutex_lock(&crew->lock);
    task->is_drained |= task->listing.is_over;
    crew->unprinted_bytes -= sizeof *job + bytes;
    if (bytes <= LARGEST_SPARE && crew->spare_count <= 2 * crew->helper_count) {
        job->next = crew->spare_jobs;
        crew->spare_jobs = job;
        crew->spare_count++;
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
    listing_end(&task->listing);
    file_close(&task->file);
    free(task->entry.notes.error);
    free(task->entry.notes.warning);
    free(task->entry.path);
    free(task);
}

/* Returns false if nothing is ready. */
static bool print_next(struct crew *crew) {
    struct task *task = crew->first_task;
    if (crew->is_printing || task == NULL ||
        !(task->first_job != NULL ? task->first_job->is_done : task->is_drained)) {
        return false;
    }
    crew->is_printing = true;
    if (task->first_job != NULL) {
        print_job(crew, task);
    } else {
        crew->first_task = task->next;
        crew->task_count--;
        pthread_mutex_unlock(&crew->lock);
        end_task(task);
        pthread_mutex_lock(&crew->lock);
    }
    crew->is_printing = false;
    crew->is_over = crew->totals->is_over;
    return true;
}

static void *work(void *argument) {
    struct crew *crew = argument;
    struct sieve sieve = sieve_new(crew->query);
    pthread_mutex_lock(&crew->lock);
    while (!crew->is_over) {
        if (print_next(crew)) {
            continue;
        }
        struct task *task = find_task(crew);
        if (task != NULL) {
            do_job(crew, task, &sieve);
        } else if (crew->first_task == NULL && !crew->is_printing) {
            crew->is_over = true;
        } else {
            crew->idle_count++;
            pthread_cond_wait(&crew->changed, &crew->lock);
            crew->idle_count--;
        }
    }
    pthread_cond_broadcast(&crew->changed);
    pthread_mutex_unlock(&crew->lock);
    sieve_free(&sieve);
    return NULL;
}

void search_files(const struct query *query, const int *copies, struct totals *totals) {
    struct crew crew = {.query = query,
                        .totals = totals,
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .changed = PTHREAD_COND_INITIALIZER,
                        .walk = {.options = query->options, .copies = copies},
                        .helpers = allocate((size_t)query->options->threads, sizeof *crew.helpers)};
    work(&crew);
    for (size_t i = 0; i < crew.helper_count; i++) {
        pthread_join(crew.helpers[i], NULL);
    }
    for (struct task *task = crew.first_task, *next; task != NULL; task = next) {
        next = task->next;
        end_task(task);
    }
    for (struct job *job = crew.spare_jobs, *next; job != NULL; job = next) {
        next = job->next;
        free_job(job);
    }
    walk_end(&crew.walk);
    free(crew.helpers);
}
