/* The operator in the loop: --input and --record. A file is injected whole before the run. The lines of a
 * pipe go in between slices: in real time a line interrupts the run, and otherwise the run follows the lines'
 * times, so that its result does not depend on when they come. */
#ifndef DOHS_CLI_INPUT_OPERATOR_H
#define DOHS_CLI_INPUT_OPERATOR_H

#include "cli/input/recording.h"
#include "cli/input/tap.h"

struct job;

/* But for tap and the recording's contents, the same on every rank. */
struct operator_desk {
    bool is_live;
    bool holds_run_open; /* the pipe has not ended */
    double latest;       /* of the lines' times */
    uint32_t lines_read;
    uint32_t held_lines, held_bytes; /* of the latest time, which has yet to run */
    const char *taken;               /* the checkpoint's lines that the input has not yet repeated */
    size_t taken_size;
    struct tap *tap;
    struct input_recording recording;
};

/* These are collective. taken is the input that the checkpoint holds. */
bool operator_prepare(struct job *job, const char *taken, size_t taken_size);
/* Injects the lines that have come. With waits, waits for some, for the end, or for a request to pause. */
bool operator_attend(struct job *job, bool waits);

/* How far the run may go before more input; DOHS_NEVER if it may also finish. */
double operator_horizon(const struct job *job);
/* During a slice on rank 0: interrupts it if there is input. */
void operator_listen(struct job *job);
void operator_leave(struct operator_desk *desk);

#endif
