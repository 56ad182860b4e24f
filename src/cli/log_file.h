/* The file of --log. A checkpoint records how far it reached, and a resumed run writes on from there. */
#ifndef DOHS_CLI_LOG_FILE_H
#define DOHS_CLI_LOG_FILE_H

#include "base/error.h"

/* All zeroes if there was no log, or nothing in it. */
struct log_mark {
    uint64_t length;
    uint64_t check; /* of the first and the last bytes before length */
};

struct log_file {
    const char *path; /* NULL unless it is open */
    int descriptor;
    bool is_regular; /* a device or a pipe takes the lines as they come */
    bool has_excess; /* past length; kept until the run has really begun */
    uint64_t length;
};

/* Changes nothing in the file, and refuses one that the run could not write on without a loss.
 * since is the simulated time that the run starts from. */
bool log_file_open(struct log_file *log, const char *path, struct log_mark mark, double since,
                   struct error *error);
void log_file_close(struct log_file *log);

/* On failure, errno says why. */
bool log_file_write(struct log_file *log, const char *bytes, size_t size);
/* Makes all that was written durable. */
bool log_file_sync(struct log_file *log, struct log_mark *mark);

#endif
