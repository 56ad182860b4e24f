/* Inlets and outlets: objects that stand between a set and other DEVS models. */
#include "frames/draft.h"
#include "frames/host.h"

/* An inlet's state is a queue of blocks. It speaks only at a frame, as every host has promised. */
static void keep_message(dohs_ctx *ctx, void *state, const dohs_message *message)
{
    dohs_ref block = store_bytes(ctx, 0, message->data, message->size);
    dohs_fifo_push(ctx, state, &block, sizeof block);
}

static void publish_messages(dohs_object *self, void *state)
{
    dohs_ctx *ctx = dohs_object_ctx(self);
    for (dohs_ref block; dohs_fifo_pop(ctx, state, &block, sizeof block);) {
        dohs_publish(self, 0, dohs_read(ctx, block), dohs_size(ctx, block));
        dohs_free(ctx, block);
    }
}

static void send_issues(dohs_object *self, void *state)
{
    (void)state;
    dohs_issue issue;
    for (size_t i = 0; dohs_issue_at(self, 0, i, &issue); i++)
        dohs_send_after(dohs_object_ctx(self), DEVS_PORT, half_frame(self->host->plan), issue.data,
                        issue.size);
    dohs_discard(self, 0, 0, SIZE_MAX);
}

/* Outside any group, it is sure of a host to itself. */
static dohs_frames *add_joint(dohs_frames *set, const dohs_object_type *type, const char *name,
                              dohs_component *partner, const char *port)
{
    if (set && (set->parent || !partner || !port))
        draft_refuse(set->draft, "an inlet or outlet takes the whole set, a component and a port");
    dohs_frames *object = dohs_frames_add_object(set, type, NULL, 1, "%s", name ? name : "");
    if (object) {
        object->partner = partner;
        object->partner_port = draft_copy_text(object->draft, port);
    }
    return object;
}

void dohs_frames_add_inlet(dohs_frames *set, const char *name, dohs_component *from, const char *port,
                           const char *category)
{
    dohs_object_type type = {.state_size = sizeof(dohs_fifo), .increment = publish_messages};
    dohs_frames *inlet = add_joint(set, &type, name, from, port);
    if (inlet)
        inlet->member.receive = keep_message;
    dohs_frames_add_title(inlet, &(dohs_title){.category = category});
}

void dohs_frames_add_outlet(dohs_frames *set, const char *name, const char *category, dohs_component *to,
                            const char *port)
{
    dohs_frames *outlet = add_joint(set, &(dohs_object_type){.increment = send_issues}, name, to, port);
    dohs_frames_add_wish(outlet, &(dohs_wish){.category = category, .has_history = true});
}
