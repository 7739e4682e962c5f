/* Scanning. No `flags` argument here has any meaning. */
#ifndef HS_RUNTIME_H_
#define HS_RUNTIME_H_

#include "hs_common.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hs_stream hs_stream_t; /* one thread at a time */
typedef struct hs_scratch
    hs_scratch_t; /* one call at a time: a callback that scans needs another */

/* Return nonzero to stop. A stream that was stopped reports nothing more until it is reset.
 * Wherever a callback is taken, it may be NULL. */
typedef int(HS_CDECL *match_event_handler)(unsigned int id, unsigned long long from,
                                           unsigned long long to, unsigned int flags,
                                           void *context);

/* As `from`, a start beyond the stream's horizon. Trawl always gives the true one. */
#define HS_OFFSET_PAST_HORIZON (~0ULL)

hs_error_t HS_CDECL hs_scan(const hs_database_t *db, const char *data, unsigned int length,
                            unsigned int flags, hs_scratch_t *scratch, match_event_handler onEvent,
                            void *context);

/* Scans the pieces as one text. */
hs_error_t HS_CDECL hs_scan_vector(const hs_database_t *db, const char *const *data,
                                   const unsigned int *length, unsigned int count,
                                   unsigned int flags, hs_scratch_t *scratch,
                                   match_event_handler onEvent, void *context);

/* The database must outlive the stream. */
hs_error_t HS_CDECL hs_open_stream(const hs_database_t *db, unsigned int flags,
                                   hs_stream_t **stream);
hs_error_t HS_CDECL hs_scan_stream(hs_stream_t *id, const char *data, unsigned int length,
                                   unsigned int flags, hs_scratch_t *scratch,
                                   match_event_handler onEvent, void *ctxt);

/* Each call that ends a stream's text first reports what waited for that. Without a callback it
 * needs no scratch. */
hs_error_t HS_CDECL hs_close_stream(hs_stream_t *id, hs_scratch_t *scratch,
                                    match_event_handler onEvent, void *ctxt);
hs_error_t HS_CDECL hs_reset_stream(hs_stream_t *id, unsigned int flags, hs_scratch_t *scratch,
                                    match_event_handler onEvent, void *context);

hs_error_t HS_CDECL hs_copy_stream(hs_stream_t **to_id, const hs_stream_t *from_id);

/* Both must be of one database. */
hs_error_t HS_CDECL hs_reset_and_copy_stream(hs_stream_t *to_id, const hs_stream_t *from_id,
                                             hs_scratch_t *scratch, match_event_handler onEvent,
                                             void *context);

/* Sets `*used_space` to what is needed, also where it gives HS_INSUFFICIENT_SPACE. The bytes are
 * good for the same database and release. */
hs_error_t HS_CDECL hs_compress_stream(const hs_stream_t *stream, char *buf, size_t buf_space,
                                       size_t *used_space);
hs_error_t HS_CDECL hs_expand_stream(const hs_database_t *db, hs_stream_t **stream, const char *buf,
                                     size_t buf_size);
hs_error_t HS_CDECL hs_reset_and_expand_stream(hs_stream_t *to_stream, const char *buf,
                                               size_t buf_size, hs_scratch_t *scratch,
                                               match_event_handler onEvent, void *context);

/* `*scratch` is NULL, or else one that is to serve this database too. */
hs_error_t HS_CDECL hs_alloc_scratch(const hs_database_t *db, hs_scratch_t **scratch);
hs_error_t HS_CDECL hs_clone_scratch(const hs_scratch_t *src, hs_scratch_t **dest);

/* What it takes from its allocator. */
hs_error_t HS_CDECL hs_scratch_size(const hs_scratch_t *scratch, size_t *scratch_size);

/* NULL is ignored. */
hs_error_t HS_CDECL hs_free_scratch(hs_scratch_t *scratch);

#ifdef __cplusplus
}
#endif

#endif
