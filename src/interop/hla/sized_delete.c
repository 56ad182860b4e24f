/* For dohs-run alone, which links jemalloc. OpenRTI allocates some objects with extra bytes and then deletes
 * them with the size of their class. glibc ignores that size, but jemalloc trusts it and corrupts its heap.
 * So this replaces C++'s operator delete(void *, size_t) with operator delete(void *). */
#include <stddef.h>

void plain_delete(void *object) __asm__("_ZdlPv");
__attribute__((visibility("default"))) void sized_delete(void *object, size_t size) __asm__("_ZdlPvm");

void sized_delete(void *object, size_t size)
{
    (void)size;
    plain_delete(object);
}
