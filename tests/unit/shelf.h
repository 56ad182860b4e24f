/* A temporary folder for the tests of checkpoints, and the sample model to save there. */
#ifndef DOHS_TESTS_SHELF_H
#define DOHS_TESTS_SHELF_H

#include "trial.h"

struct path {
    char text[512];
};

struct shelf {
    struct path root, saved; /* the second is in the first, and does not exist at first */
};

struct contents {
    unsigned char bytes[1 << 13];
    size_t size;
};

struct shelf shelf_create(void);
void shelf_destroy(const struct shelf *shelf);

struct path path_in(const struct path *folder, const char *name);
/* How many files match a pattern. *first is one of them. */
size_t find_files(const struct path *folder, const char *pattern, struct path *first);
struct contents read_contents(const struct path *file);
void write_contents(const struct path *file, const void *bytes, size_t size);

/* Loaded. Lines go to transcript, unless that is NULL. */
dohs_sim *sample_load(struct transcript *transcript);
void sample_save(const struct path *path, double time);
/* The time that the checkpoint resumes at, or -1. */
double sample_resumes_at(const struct path *path);
bool sample_is_refused(const struct path *path, const char *reason);

/* Whether a call ended so, with this text in its reason. */
bool has_failed(const dohs_sim *sim, dohs_status status, dohs_status expected, const char *reason);

#endif
