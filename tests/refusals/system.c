#include "system.h"

#include "base/pool.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

static struct refusal plan;
static atomic_long calls;
static const char *refused;

void system_refuse(struct refusal refusal)
{
    plan = refusal;
    calls = 0;
    refused = NULL;
}

const char *system_relent(void)
{
    plan.resource = NOTHING;
    return refused;
}

static bool refuses(enum resource resource, const char *name)
{
    if (resource != plan.resource)
        return false;
    long call = calls++;
    if (call == plan.call)
        refused = name;
    else if (call < plan.call || !plan.lasts)
        return false;
    errno = resource == FILES ? EIO : ENOMEM;
    return true;
}

#define DECLARE(type, name, parameters)                                                                      \
    type real_##name parameters __asm__("__real_" #name);                                                    \
    type wrap_##name parameters __asm__("__wrap_" #name)

#define WRAP(resource, failure, type, name, parameters, arguments)                                           \
    DECLARE(type, name, parameters);                                                                         \
    type wrap_##name parameters                                                                              \
    {                                                                                                        \
        return refuses(resource, #name) ? (failure) : real_##name arguments;                                 \
    }

WRAP(MEMORY, NULL, void *, malloc, (size_t size), (size))
WRAP(MEMORY, NULL, void *, calloc, (size_t count, size_t size), (count, size))
WRAP(MEMORY, NULL, void *, aligned_alloc, (size_t alignment, size_t size), (alignment, size))
WRAP(MEMORY, NULL, void *, reallocarray, (void *old, size_t count, size_t size), (old, count, size))
WRAP(MEMORY, NULL, char *, strdup, (const char *text), (text))
/* A pool seldom goes to the system, so most of those who ask one would otherwise never be refused. */
WRAP(MEMORY, NULL, void *, pool_try, (struct pool * pool, size_t size), (pool, size))
WRAP(MEMORY, NULL, void *, pool_try_zeroed, (struct pool * pool, size_t size), (pool, size))

WRAP(THREADS, EAGAIN, int, pthread_create,
     (pthread_t * thread, const pthread_attr_t *attributes, void *(*work)(void *), void *argument),
     (thread, attributes, work, argument))

WRAP(FILES, -1, ssize_t, write, (int file, const void *bytes, size_t size), (file, bytes, size))
WRAP(FILES, -1, ssize_t, pread, (int file, void *bytes, size_t size, off_t at), (file, bytes, size, at))
WRAP(FILES, -1, int, flock, (int file, int operation), (file, operation))
WRAP(FILES, -1, int, renameat, (int from, const char *old, int to, const char *name), (from, old, to, name))
WRAP(FILES, -1, int, unlinkat, (int folder, const char *name, int flags), (folder, name, flags))
WRAP(FILES, NULL, DIR *, fdopendir, (int file), (file))

DECLARE(int, openat, (int folder, const char *name, int flags, ...));
int wrap_openat(int folder, const char *name, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = flags & O_CREAT ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    return refuses(FILES, "openat") ? -1 : real_openat(folder, name, flags, mode);
}

/* As on Linux, the descriptor is gone even if this fails. */
DECLARE(int, close, (int file));
int wrap_close(int file)
{
    int result = real_close(file);
    return refuses(FILES, "close") ? -1 : result;
}

/* Nothing here has to outlast the machine, and hundreds of saves would wait for the disk. */
DECLARE(int, fsync, (int file));
int wrap_fsync(int file)
{
    (void)file;
    return refuses(FILES, "fsync") ? -1 : 0;
}
