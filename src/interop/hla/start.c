/* Joining a federation, and holding it at time 0 until everybody is there. */
#include "base/clock.h"
#include "interop/hla/federate.h"
#include "interop/hla/fom.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WANT_SIZE = 2 * HLA_ITEM_SIZE };
static const uint64_t DELAY_NANOSECONDS = 2000000000;

static bool check_names(struct federate *federate)
{
    const struct federate_terms *terms = &federate->terms;
    const char *peers = terms->peers;
    for (char peer[HLA_ITEM_SIZE]; names_next(&peers, peer);)
        if (!check_federate_name(peer, "a federate", &federate->error))
            return false;
    return check_federate_name(terms->federation, "a federation", &federate->error) &&
           check_federate_name(terms->name, "a federate", &federate->error);
}

/* An RTI takes a path in wide characters, and in the C locale can turn only ASCII back into bytes. */
static const char *folder_for_fom(void)
{
    const char *folder = getenv("TMPDIR"), *end = folder;
    while (end && *end && isascii(*end))
        end++;
    return end != folder && !*end ? folder : "/tmp";
}

/* An RTI reads a FOM only from a file. */
static bool enter(struct federate *federate)
{
    const struct federate_terms *terms = &federate->terms;
    char *path;
    if (asprintf(&path, "%s/dohs-fom-XXXXXX.xml", folder_for_fom()) < 0)
        return error_no_memory(&federate->error);
    int file = mkstemps(path, sizeof ".xml" - 1);
    if (file < 0) {
        error_set(&federate->error, DOHS_FAILED, "cannot make a file like '%s' for the FOM: %s", path,
                  strerror(errno));
    } else {
        close(file);
        if (fom_save(path, terms->published, terms->subscribed, &federate->error))
            (void)federate->rti->join(federate->rti, terms->federation, terms->name, path);
        unlink(path);
    }
    free(path);
    return federate->error.status == DOHS_OK;
}

static bool declare(struct rti *rti, bool (*service)(struct rti *, const char *), const char *classes)
{
    for (char name[HLA_ITEM_SIZE]; names_next(&classes, name);)
        if (!service(rti, name))
            return false;
    return true;
}

/* A latecomer is turned away before its hello, so that the others run on, and before it subscribes, since
 * until it is constrained it would get their interactions in receive order. */
static bool take_part_in_time(struct federate *federate)
{
    struct rti *rti = federate->rti;
    if (!rti->enable_regulation(rti) || !federate_await_grant(federate))
        return false;
    if (federate->granted > 0)
        return error_set(&federate->error, DOHS_FAILED,
                         "the federation '%s' has started without this federate", federate->terms.federation);
    return rti->enable_constraint(rti) && federate_await_grant(federate);
}

static bool lacks_counterpart(const struct federate *federate, bool is_published, char *want)
{
    const char *classes = is_published ? federate->terms.published : federate->terms.subscribed;
    for (char name[HLA_ITEM_SIZE]; names_next(&classes, name);)
        if (!(is_published ? members_subscribe : members_publish)(federate->members, name))
            return snprintf(want, WANT_SIZE, "a dohs federate that %s '%s'",
                            is_published ? "subscribes to" : "publishes", name);
    return false;
}

static bool lacks_company(const struct federate *federate, char *want)
{
    const char *peers = federate->terms.peers;
    if (!peers)
        return lacks_counterpart(federate, true, want) || lacks_counterpart(federate, false, want);
    for (char name[HLA_ITEM_SIZE]; names_next(&peers, name);)
        if (strcmp(name, federate->terms.name) != 0 && !federate->rti->has_joined(federate->rti, name))
            return snprintf(want, WANT_SIZE, "the federate '%s'", name);
    return false;
}

static bool lacks_announcement(const struct federate *federate, char *want)
{
    return !federate->is_announced && snprintf(want, WANT_SIZE, "the RTI to announce " RTI_START);
}

static bool lacks_agreement(const struct federate *federate, char *want)
{
    return !federate->has_started && snprintf(want, WANT_SIZE, "the other federates to achieve " RTI_START);
}

/* Each thing that is long in coming is told once. */
static bool wait_while(struct federate *federate, bool (*lacks)(const struct federate *, char *want))
{
    char want[WANT_SIZE], told[WANT_SIZE] = "";
    uint64_t since = clock_nanoseconds();
    while (lacks(federate, want)) {
        if (clock_nanoseconds() - since > DELAY_NANOSECONDS) {
            if (!federate_check_rti(federate))
                return false;
            if (federate->terms.on_delay && strcmp(want, told) != 0)
                federate->terms.on_delay(memcpy(told, want, sizeof told));
            since = clock_nanoseconds();
        }
        if (!federate_listen(federate))
            return false;
    }
    return true;
}

/* The point holds every federate that has joined, so one that has its company still waits for theirs. */
static bool synchronise(struct federate *federate)
{
    struct rti *rti = federate->rti;
    if (!wait_while(federate, lacks_company) || !(federate->is_announced || rti->register_start(rti)) ||
        !wait_while(federate, lacks_announcement))
        return false;
    federate->is_announced = false;
    return rti->achieve_start(rti) && wait_while(federate, lacks_agreement);
}

bool federate_join(struct federate *federate)
{
    const struct federate_terms *terms = &federate->terms;
    if (!check_names(federate))
        return false;
    struct rti *rti = federate->rti =
        rti_connect(terms->settings ? terms->settings : "",
                    (struct rti_client){federate_hear, federate, &federate->error});
    if (!rti || !enter(federate) || !take_part_in_time(federate) ||
        !declare(rti, rti->publish, terms->published) || !declare(rti, rti->subscribe, terms->subscribed) ||
        !federate_greet(federate) || !synchronise(federate))
        return false;
    federate->granted = just_before(0); /* until its first request, a federate may send for time 0 */
    return true;
}
