#include "cli/version.h"

#include "cli/page/page.h"
#include "interop/bridge.h"

#include <mpi.h>
#include <string.h>

#ifdef HAVE_UNISTRING
enum { HAS_FLOW_MODEL = true };
#else
enum { HAS_FLOW_MODEL = false };
#endif

/* The library that was loaded, which on a cluster need not be the one built with. The call needs no MPI_Init,
 * and its text goes on to tell how the library was configured. */
static void print_mpi(FILE *out)
{
    char text[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    int length;
    MPI_Get_library_version(text, &length);
    text[strcspn(text, ",\n")] = '\0';
    (void)fputs("MPI:", out);
    for (char *rest = text, *word; (word = strsep(&rest, " \t"));)
        if (*word && strcmp(word, "Version:") != 0)
            (void)fprintf(out, " %s", word);
    (void)fputc('\n', out);
}

static const char *yes_or_no(bool is_built_in)
{
    return is_built_in ? "yes" : "no";
}

void print_version(FILE *out)
{
    (void)fprintf(out, "dohs-run %s\n", dohs_version());
    print_mpi(out);
    (void)fprintf(out, "--html: %s\n", yes_or_no(page_is_built_in()));
    for (size_t i = 0; bridge_at(i); i++)
        (void)fprintf(out, "--controller %s: %s\n", bridge_at(i)->name, yes_or_no(bridge_at(i)->run != NULL));
    (void)fprintf(out, "model flow: %s\n", yes_or_no(HAS_FLOW_MODEL));
}
