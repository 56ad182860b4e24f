/* A small hierarchy with the mistake in its structure that the parameters ask for. */
#include <dohs/model.h>
#include <string.h>

static const dohs_atomic DESK = {.name = "desk", .inputs = "job halt", .outputs = "done lost"};

static void build(dohs_component *root)
{
    const char *mistake = dohs_param_text(root, "mistake", "none", "what to get wrong");
    const char *name = dohs_param_text(root, "name", "spare", "the name of one more child of office");
    int64_t depth = dohs_param_int(root, "depth", 0, "coupled models nested in office");
    if (depth < 0) {
        dohs_refuse(root, "depth must not be negative");
        return;
    }
    dohs_component *office = dohs_add_coupled(root, "in", "out", "office");
    dohs_component *front = dohs_add_atomic(office, &DESK, NULL, "front");
    dohs_component *back = dohs_add_atomic(office, &DESK, NULL, "back");
    dohs_component *street = dohs_add_atomic(root, &DESK, NULL, "street");
    dohs_add_atomic(office, &DESK, NULL, "%s", name);
    for (dohs_component *room = office; depth > 0; depth--)
        room = dohs_add_coupled(room, "", "", "room");

    const struct {
        const char *mistake;
        dohs_component *from;
        const char *from_port;
        dohs_component *to;
        const char *to_port;
    } couplings[] = {
        {"none", front, "done", back, "job"},
        {"unknown-output", front, "dome", back, "job"},
        {"unknown-input", front, "done", back, "work"},
        {"unknown-coupled-port", street, "done", office, "door"},
        {"across-levels", street, "done", back, "job"},
        {"from-an-input", front, "job", back, "job"},
        {"to-an-output", front, "done", back, "done"},
        {"from-the-parents-output", office, "out", back, "job"},
        {"to-the-parents-input", front, "done", office, "in"},
    };
    for (size_t i = 0; i < sizeof couplings / sizeof *couplings; i++)
        if (strcmp(mistake, couplings[i].mistake) == 0)
            dohs_couple(couplings[i].from, couplings[i].from_port, couplings[i].to, couplings[i].to_port);
}

DOHS_MODEL("structure", build);
