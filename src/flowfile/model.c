/* The bundled model `flow`: a network of the parts of <dohs/flow.h>, read from a JSON file. */
#include "flowfile/reader.h"

DOHS_MODEL("flow", build_from_file);
