/* The junction alone. Each port of the root names the simulator that it leads to, and the type of its
 * messages. */
#include "junction.h"

static void build(dohs_component *root)
{
    dohs_set_root_ports(root, "north-south:car east-west:car", "north-south:car east-west:car");
    dohs_component *junction = add_junction(root);
    dohs_couple(root, "north-south:car", junction, "road");
    dohs_couple(root, "east-west:car", junction, "road");
    dohs_couple(junction, "north-south", root, "north-south:car");
    dohs_couple(junction, "east-west", root, "east-west:car");
}

DOHS_MODEL("crossroad", build);
