/* The shortest scan: two patterns, one text. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <trawl/trawl.h>

static int print_match(const trawl_match *match, void *user) {
    (void)user;
    printf("pattern %" PRIu32 " at [%" PRIu64 ",%" PRIu64 ")\n", match->pattern, match->start,
           match->end);
    return 0;
}

int main(void) {
    trawl_builder *builder = trawl_builder_new();
    trawl_matcher *matcher = NULL;
    if (trawl_builder_add(builder, "error", 5, TRAWL_CASELESS) != TRAWL_OK ||
        trawl_builder_add(builder, "timeout", 7, TRAWL_LITERAL) != TRAWL_OK ||
        trawl_builder_build(builder, &matcher) != TRAWL_OK) {
        (void)fprintf(stderr, "%s\n", trawl_builder_error(builder));
    }
    trawl_builder_free(builder);

    const char *text = "disk ERROR: read timeout";
    trawl_status status = trawl_scan(matcher, text, strlen(text), print_match, NULL);
    trawl_matcher_free(matcher);
    return status != TRAWL_OK;
}
