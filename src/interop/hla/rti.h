/* The services of IEEE 1516e that dohs uses, as C calls. shim.cc maps them to an RTI's C++ interface.
 * The time is HLAfloat64Time, and the lookahead is zero. */
#ifndef DOHS_INTEROP_HLA_RTI_H
#define DOHS_INTEROP_HLA_RTI_H

#include "base/error.h"

/* The names in the FOM. Each port's class is a subclass of RTI_MESSAGE, and has its parameters. */
#define RTI_MESSAGE "dohsMessage"
#define RTI_FEDERATE "dohsFederate" /* an object class: each dohs federate has one instance */
#define RTI_NEWS "news"             /* its attribute */
#define RTI_START "ReadyToRun"      /* the synchronisation point */
#define RTI_PARAMETER_NAMES "data", "sender", "serial"
enum { RTI_DATA, RTI_SENDER, RTI_SERIAL, RTI_PARAMETER_COUNT };

#define RTI_ABSENCE                                                                                          \
    "install an IEEE 1516e RTI with a C++ interface, such as OpenRTI, and build dohs again after "           \
    "./configure --with-rti=PREFIX"

struct rti_value {
    const void *bytes; /* NULL if it was not sent */
    size_t size;
};

enum rti_callback {
    RTI_DISCOVERED, /* an object */
    RTI_REFLECTED,  /* an object's news, in values[RTI_DATA] */
    RTI_REMOVED,    /* an object */
    RTI_RECEIVED,   /* a class, its values, and its time, which is NaN in receive order */
    RTI_ANNOUNCED,  /* RTI_START */
    RTI_SYNCHRONIZED,
    RTI_GRANTED /* a time: timeAdvanceGrant, timeRegulationEnabled or timeConstrainedEnabled */
};

/* It lasts for the call of the listener, which may not call the RTI. */
struct rti_event {
    enum rti_callback callback;
    uint64_t object;
    const char *class_name;
    double time;
    struct rti_value values[RTI_PARAMETER_COUNT];
};

struct rti_client {
    void (*listener)(void *user, const struct rti_event *event);
    void *user;
    struct error *error; /* a service that returns false has set it */
};

struct rti {
    /* Creates the federation if need be. */
    bool (*join)(struct rti *rti, const char *federation, const char *name, const char *fom_path);
    bool (*publish)(struct rti *rti, const char *class_name);
    bool (*subscribe)(struct rti *rti, const char *class_name);
    bool (*enable_regulation)(struct rti *rti);
    bool (*enable_constraint)(struct rti *rti);
    /* Updates this federate's object, which the first call registers. */
    bool (*tell)(struct rti *rti, struct rti_value news);
    bool (*has_joined)(struct rti *rti, const char *name);
    bool (*register_start)(struct rti *rti); /* no matter if another federate has */
    bool (*achieve_start)(struct rti *rti);
    bool (*send)(struct rti *rti, const char *class_name, double time, const struct rti_value *values);
    bool (*request)(struct rti *rti, double time); /* nextMessageRequest */
    /* Waits at most this long for one callback. Fails once the connection is lost. */
    bool (*evoke)(struct rti *rti, double seconds);
    /* Also finds a loss that the RTI has not reported. It may be slow, and sets no error. */
    bool (*is_there)(struct rti *rti);
    /* Resigns, destroys the federation if nobody is left in it, and frees rti. */
    void (*disconnect)(struct rti *rti);
};

/* settings is the RTI's local settings designator. NULL, with the client's error set, on failure. */
struct rti *rti_connect(const char *settings, struct rti_client client);

#endif
