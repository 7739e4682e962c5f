/* Databases, allocators and error codes. */
#ifndef HS_COMMON_H_
#define HS_COMMON_H_

#include <stdlib.h>

#define HS_CDECL

#ifdef __cplusplus
extern "C" {
#endif

/* Immutable, so that threads may share it. It holds no pointer, and may be copied or mapped. */
typedef struct hs_database hs_database_t;

typedef int hs_error_t;

#define HS_SUCCESS 0
#define HS_INVALID (-1) /* an argument is null, damaged, or not what its type says */
#define HS_NOMEM (-2)
#define HS_SCAN_TERMINATED (-3)   /* the callback asked to stop */
#define HS_COMPILER_ERROR (-4)    /* an hs_compile_error_t says why */
#define HS_DB_VERSION_ERROR (-5)  /* the database is of another version */
#define HS_DB_PLATFORM_ERROR (-6) /* it was made by another implementation */
#define HS_DB_MODE_ERROR (-7)     /* it was compiled for another kind of scan */
#define HS_BAD_ALIGN (-8)
#define HS_BAD_ALLOC (-9) /* an allocator's block is not aligned to 8 bytes */
#define HS_SCRATCH_IN_USE (-10)
#define HS_ARCH_ERROR (-11)
#define HS_INSUFFICIENT_SPACE (-12)
#define HS_UNKNOWN_ERROR (-13)

/* Its streams must be closed first. NULL is ignored. */
hs_error_t HS_CDECL hs_free_database(hs_database_t *db);

/* The bytes come from the misc allocator, and the caller frees them. */
hs_error_t HS_CDECL hs_serialize_database(const hs_database_t *db, char **bytes, size_t *length);
hs_error_t HS_CDECL hs_deserialize_database(const char *bytes, size_t length, hs_database_t **db);

/* Into the caller's memory, of hs_serialized_database_size bytes and aligned to 8. */
hs_error_t HS_CDECL hs_deserialize_database_at(const char *bytes, size_t length, hs_database_t *db);

/* What each takes from its allocator. */
hs_error_t HS_CDECL hs_stream_size(const hs_database_t *database, size_t *stream_size);
hs_error_t HS_CDECL hs_database_size(const hs_database_t *database, size_t *database_size);
hs_error_t HS_CDECL hs_serialized_database_size(const char *bytes, size_t length,
                                                size_t *deserialized_size);

/* A line with the version and the mode. It comes from the misc allocator, and the caller frees it.
 */
hs_error_t HS_CDECL hs_database_info(const hs_database_t *database, char **info);
hs_error_t HS_CDECL hs_serialized_database_info(const char *bytes, size_t length, char **info);

typedef void *(HS_CDECL *hs_alloc_t)(size_t size);
typedef void(HS_CDECL *hs_free_t)(void *ptr);

/* The first sets all four. NULL is the C library's. No other thread may be in the library. */
hs_error_t HS_CDECL hs_set_allocator(hs_alloc_t alloc_func, hs_free_t free_func);
hs_error_t HS_CDECL hs_set_database_allocator(hs_alloc_t alloc_func, hs_free_t free_func);
hs_error_t HS_CDECL hs_set_misc_allocator(hs_alloc_t alloc_func, hs_free_t free_func);
hs_error_t HS_CDECL hs_set_scratch_allocator(hs_alloc_t alloc_func, hs_free_t free_func);
hs_error_t HS_CDECL hs_set_stream_allocator(hs_alloc_t alloc_func, hs_free_t free_func);

/* The interface's version, a space, and Trawl's. The string is static. */
const char *HS_CDECL hs_version(void);

/* Every CPU is valid. */
hs_error_t HS_CDECL hs_valid_platform(void);

#ifdef __cplusplus
}
#endif

#endif
