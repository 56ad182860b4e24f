/* Ending MPI. */
#ifndef DOHS_CLI_FAREWELL_H
#define DOHS_CLI_FAREWELL_H

/* Collective: MPI_Finalize, and what it needs first on several hosts. */
void farewell(void);

#endif
