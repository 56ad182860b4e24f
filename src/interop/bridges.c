#include "interop/bridge.h"

static const struct bridge *const BRIDGES[] = {
    NULL,
};

const struct bridge *bridge_at(size_t index)
{
    return BRIDGES[index];
}
