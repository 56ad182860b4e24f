/* The numbers of docs/checkpoint-format.md. Later releases must read what these describe, so none changes. */
#ifndef DOHS_KERNEL_CHECKPOINT_FORMAT_H
#define DOHS_KERNEL_CHECKPOINT_FORMAT_H

#include <stdint.h>

#define CHECKPOINT_MAGIC "\211DOHS\r\n\032"
#define FREE_SLOT UINT64_MAX /* as a block's size */
#define MAX_COUNTER (UINT64_C(1) << 62)
#define RECORD_OPTIONAL UINT32_C(0x80000000) /* in a kind: a reader that does not know it passes it over */

enum {
    FORMAT_VERSION = 2,
    MAX_NOTE_SIZE = 1 << 30,

    MAGIC_SIZE = 8,
    HEADER_SIZE = 24,
    CHECKSUM_SIZE = 8,
    STAMP_SIZE = 16,
    RECORD_HEADER_SIZE = 16,
    INDEX_ENTRY_SIZE = 24,

    /* Of a record's fields of fixed size. */
    RUN_SIZE = STAMP_SIZE + 5 * 8,
    MODEL_SIZE = 4 * 8 + 2 * 4,
    PART_SIZE = 3 * 8,
    ATOMIC_SIZE = 2 * STAMP_SIZE + 2 * 8,
    STORE_SIZE = 2 * 4,
    SLOT_SIZE = 2 * 4 + 8,
    TALLY_SIZE = 5 * 8 + 4,
    ANNEX_SIZE = 4 + 5 * 8,
    RECORDING_SIZE = 2 * 8,
    SERIES_SIZE = 4 + 8 + 4,
    CELL_SIZE = 2 * 8,
    MESSAGE_SIZE = STAMP_SIZE + 8 + 2 * 4
};

enum record_kind {
    /* In the manifest. */
    RECORD_MODEL = 1,
    RECORD_PARAMETER = 2,
    RECORD_RUN = 3,
    RECORD_NOTE = 4,
    RECORD_PART = 5,
    RECORD_RECORDING = 6, /* since version 2 */
    RECORD_SERIES = 7,    /* likewise */
    /* In a part. */
    RECORD_ATOMIC = 16,
    RECORD_STORE = 17,
    RECORD_INPUT = 18,
    RECORD_OUTPUT = 19,
    RECORD_STOP = 20,
    RECORD_TALLY = 21 /* since version 2 */
};

enum stamp_phase { PHASE_OUTPUT, PHASE_TRANSITION, PHASE_BEFORE, PHASE_INIT, PHASE_NEVER };

enum byte_order { ORDER_LITTLE = 1, ORDER_BIG = 2 };
#define OWN_BYTE_ORDER (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? ORDER_LITTLE : ORDER_BIG)

#endif
