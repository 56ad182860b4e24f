/* What makes a checkpoint this simulation's: the model, its parameters and structure, and the seed. */
#ifndef DOHS_KERNEL_CHECKPOINT_IDENTITY_H
#define DOHS_KERNEL_CHECKPOINT_IDENTITY_H

#include "kernel/checkpoint/reader.h"
#include "kernel/checkpoint/writer.h"
#include "kernel/sim.h"

/* The manifest's first records. */
void identity_write(struct writer *writer, const dohs_sim *sim);
/* Reads those records, and says what differs, if anything. record is left at the one after them. */
bool identity_check(struct reader *reader, const dohs_sim *sim, struct record *record);

#endif
