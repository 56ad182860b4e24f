/* The reader of partition files. Whatever it accepts must put every atomic model on a node that exists. */
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    partition_with(data, size, false);
    return 0;
}
