/* A stream: finds a regex in standard input, however the reads cut it. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <trawl/trawl.h>

static int print_match(const trawl_match *match, void *user) {
    (void)user;
    return printf("[%" PRIu64 ",%" PRIu64 ")\n", match->start, match->end) < 0;
}

int main(void) {
    const char *regex = "after [0-9]+ms";
    trawl_builder *builder = trawl_builder_new();
    trawl_matcher *matcher = NULL;
    if (trawl_builder_add(builder, regex, strlen(regex), TRAWL_REGEX) != TRAWL_OK ||
        trawl_builder_build(builder, &matcher) != TRAWL_OK) {
        (void)fprintf(stderr, "%s\n", trawl_builder_error(builder));
    }
    trawl_builder_free(builder);

    trawl_stream *stream;
    trawl_status status = trawl_stream_open(matcher, print_match, NULL, &stream);
    char chunk[7];
    for (size_t length;
         status == TRAWL_OK && (length = fread(chunk, 1, sizeof chunk, stdin)) > 0;) {
        status = trawl_stream_write(stream, chunk, length);
    }
    const trawl_status last = trawl_stream_close(stream); /* reports what is pending */
    trawl_matcher_free(matcher);
    return status != TRAWL_OK || last != TRAWL_OK || ferror(stdin);
}
