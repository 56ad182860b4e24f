/* What the libFuzzer targets share. Each runs in a scratch folder that scripts/fuzz gives it. */
#ifndef DOHS_FUZZ_TARGET_H
#define DOHS_FUZZ_TARGET_H

#include <dohs/sim.h>

/* NOLINTBEGIN(readability-identifier-naming): libFuzzer's names */
int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
/* NOLINTEND(readability-identifier-naming) */

void write_file(const char *path, const uint8_t *data, size_t size);

/* Reads the bytes as a partition file or as a load file, for a small model with nesting and arrays. */
void partition_with(const uint8_t *data, size_t size, bool is_load);

#endif
