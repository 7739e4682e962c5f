#include "cli/scanner/follow/pipe.h"

#include "cli/scanner/follow/tasks.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

struct pipe {
    struct source source;
    int descriptor;
};

/* It asks before it reads: other processes share standard input, so that must be left blocking, and
 * a FIFO that has had no writer yet would read as ended. */
static size_t pull(struct source *source, char *out, size_t room) {
    const int descriptor = ((struct pipe *)source)->descriptor;
    for (task_give_way(out, room);; task_wait_until_readable(descriptor)) {
        if (poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, 0) > 0) {
            const ssize_t count = read(descriptor, out, room);
            if (count >= 0) {
                return (size_t)count;
            }
            if (errno != EAGAIN && errno != EINTR) {
                note(&source->notes->error, formatted("%s", strerror(errno)));
                return 0;
            }
        }
        task_release_memory(out, room);
    }
}

static void read_pipe(void *argument) {
    struct followed *followed = argument;
    struct file file;
    struct pipe *pipe = allocate(1, sizeof *pipe);
    *pipe = (struct pipe){{.pull = pull, .notes = &file.notes}, followed->entry.descriptor};
    search_text(followed, &file, &pipe->source, NULL);
    close(followed->entry.descriptor);
    followed_end(followed);
}

void follow_pipe(struct followed *followed) {
    struct entry *entry = &followed->entry;
    const int opened = entry->descriptor >= 0
                           ? dup(entry->descriptor)
                           : open_path(entry->path, O_RDONLY | O_NOCTTY | O_NONBLOCK);
    entry->descriptor = opened;
    struct stat status;
    const char *error = opened < 0 || fstat(opened, &status) != 0 ? strerror(errno)
                        : is_the_output(options_of(followed), &status)
                            ? "input file is also the output"
                            : NULL;
    if (error == NULL) {
        task_start(read_pipe, followed);
        return;
    }
    if (opened >= 0) {
        close(opened);
    }
    followed_tell(followed, (struct notes){.error = formatted("%s", error)});
    followed_end(followed);
}
