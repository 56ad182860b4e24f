/* The folder that a checkpoint is, and the rules for what dohs may do in it. */
#ifndef DOHS_KERNEL_CHECKPOINT_FOLDER_H
#define DOHS_KERNEL_CHECKPOINT_FOLDER_H

#include "base/error.h"
#include "kernel/checkpoint/format.h"

#define MANIFEST_NAME "manifest"

enum folder_use { FOLDER_RESUME, FOLDER_SAVE, FOLDER_CHECK };

struct folder {
    const char *path;
    enum folder_use use;
    struct error *error;
    int file, lock; /* -1 unless open */
    bool is_new;    /* this call made it */
};

struct file_name {
    char text[48];
};

/* Each save names its files by a random generation, so that it overwrites none. */
struct file_name part_name(uint64_t generation, uint32_t rank);
struct file_name draft_name(uint64_t generation); /* of the manifest, until it is whole */

struct folder folder_at(const char *path, enum folder_use use, struct error *error);
bool folder_open(struct folder *folder);
/* For rank 0: makes the folder if need be, opens it, sees that it may be used so, and waits for other jobs.
 */
bool folder_claim(struct folder *folder);
/* A folder that was made in vain goes again. */
void folder_close(struct folder *folder);

bool folder_sync(const struct folder *folder);
/* Removes dohs's files of one generation, or of all the others. What cannot be removed waits for next time.
 */
void folder_remove(const struct folder *folder, uint64_t generation);
void folder_keep_only(const struct folder *folder, uint64_t generation);

/* Reports an errno, for a file or (with NULL) for the folder itself, and returns false. */
bool folder_cannot(const struct folder *folder, const char *name, int failure);

#endif
