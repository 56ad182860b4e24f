/* A length of wall time, as Slurm's --time takes it or with units. */
#ifndef DOHS_CLI_WALL_TIME_H
#define DOHS_CLI_WALL_TIME_H

#include <stdbool.h>
#include <stdint.h>

/* M, M:S, H:M:S, D-H, D-H:M, D-H:M:S; or 90s, 1.5h, 1h30m. As in Slurm, 0, UNLIMITED and INFINITE mean none,
 * which is read as 0. Refuses more than 100 years. */
bool read_wall_time(const char *text, uint64_t *nanoseconds);

#endif
