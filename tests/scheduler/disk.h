/* Where the trials keep their checkpoint. Syncing is left out at link time, since no machine crashes here. */
#ifndef DOHS_TESTS_DISK_H
#define DOHS_TESTS_DISK_H

/* A new folder, in memory if the machine allows. */
const char *disk_open(void);
void disk_close(void);

#endif
