#include "interop/rest/wiring.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char DIGITS[] = "0123456789abcdef";

static const char *port_name(const dohs_sim *sim, bool is_output, size_t port)
{
    return is_output ? dohs_sim_output_port(sim, port) : dohs_sim_input_port(sim, port);
}

/* The address is SIMULATOR or SIMULATOR:TYPE, and the gateway judges both names. */
static bool add_wire(struct wiring *wiring, struct wire wire, const char *address, size_t length)
{
    struct wire *wires = reallocarray(wiring->wires, wiring->count + 1, sizeof wire);
    if (!wires)
        return false;
    wiring->wires = wires;
    if (!(wire.peer = strndup(address, length)))
        return false;
    char *colon = strchr(wire.peer, ':');
    if (colon) {
        *colon = '\0';
        wire.type = colon + 1;
    }
    wires[wiring->count++] = wire;
    return true;
}

/* Entries are PORT=ADDRESS, between commas. */
static const char *next_entry(const char *entry)
{
    const char *comma = strchr(entry, ',');
    return comma ? comma + 1 : NULL;
}

static bool is_for(const char *entry, const char *port)
{
    size_t length = strcspn(entry, "=,");
    return entry[length] == '=' && strlen(port) == length && strncmp(entry, port, length) == 0;
}

static bool wire_port(struct wiring *wiring, struct wire wire, const char *port, const char *entries)
{
    size_t before = wiring->count;
    for (const char *entry = entries; entry; entry = next_entry(entry)) {
        if (!is_for(entry, port))
            continue;
        const char *address = entry + strlen(port) + 1;
        if (!add_wire(wiring, wire, address, strcspn(address, ",")))
            return false;
    }
    return wiring->count > before || add_wire(wiring, wire, port, strlen(port));
}

static bool check_entry(const struct wiring *wiring, const dohs_sim *sim, const char *entry,
                        struct error *error)
{
    for (const struct wire *wire = wiring->wires; wire < wiring->wires + wiring->count; wire++)
        if (is_for(entry, port_name(sim, wire->is_output, wire->port)))
            return true;
    return error_set(error, DOHS_USAGE,
                     "--peers needs PORT=SIMULATOR[:TYPE], with a port of the root, not '%.*s'",
                     (int)strcspn(entry, ","), entry);
}

bool wiring_read(struct wiring *wiring, const dohs_sim *sim, const struct bridge_options *options,
                 struct error *error)
{
    *wiring = (struct wiring){.is_json = options->payload && strcmp(options->payload, "json") == 0};
    if (options->payload && !wiring->is_json && strcmp(options->payload, "hex") != 0)
        return error_set(error, DOHS_USAGE, "--payload needs hex or json, not '%s'", options->payload);
    for (int is_output = 0; is_output <= 1; is_output++)
        for (size_t port = 0; port_name(sim, is_output, port); port++)
            if (!wire_port(wiring, (struct wire){.port = port, .is_output = is_output},
                           port_name(sim, is_output, port), options->peers))
                return error_no_memory(error);
    if (!wiring->count)
        return error_set(error, DOHS_USAGE, "the root of %s has no ports to join by; see dohs_set_root_ports",
                         dohs_sim_model_name(sim));
    for (const char *entry = options->peers; entry; entry = next_entry(entry))
        if (!check_entry(wiring, sim, entry, error))
            return false;
    return true;
}

void wiring_free(struct wiring *wiring)
{
    for (size_t i = 0; i < wiring->count; i++)
        free(wiring->wires[i].peer);
    free(wiring->wires);
}

/* The inputs come first, so a peer's first wire tells whether it sends. */
json_t *wiring_peers(const struct wiring *wiring, bool only_receive)
{
    json_t *peers = json_array(), *seen = json_object();
    for (const struct wire *wire = wiring->wires; wire < wiring->wires + wiring->count; wire++) {
        if (!json_object_get(seen, wire->peer) && wire->is_output == only_receive)
            json_array_append_new(peers, json_string(wire->peer));
        json_object_set_new(seen, wire->peer, json_null());
    }
    json_decref(seen);
    return peers;
}

json_t *wiring_encode(const struct wiring *wiring, const void *bytes, size_t size)
{
    if (wiring->is_json)
        return size ? json_loadb(bytes, size, JSON_DECODE_ANY | JSON_ALLOW_NUL, NULL) : json_null();
    char *digits = malloc(2 * size + 1);
    for (size_t i = 0; digits && i < size; i++) {
        digits[2 * i] = DIGITS[((const unsigned char *)bytes)[i] / 16];
        digits[2 * i + 1] = DIGITS[((const unsigned char *)bytes)[i] % 16];
    }
    json_t *message = json_stringn_nocheck(digits, 2 * size);
    free(digits);
    return message;
}

static int digit_value(char digit)
{
    return (int)(strchr(DIGITS, tolower((unsigned char)digit)) - DIGITS);
}

bool wiring_can_decode(const struct wiring *wiring, const json_t *message)
{
    const char *digits = json_string_value(message);
    size_t length = json_string_length(message);
    return wiring->is_json ||
           (digits && length % 2 == 0 && strspn(digits, "0123456789abcdefABCDEF") == length);
}

char *wiring_decode(const struct wiring *wiring, const json_t *message, size_t *size)
{
    if (wiring->is_json) {
        char *text = json_dumps(message, JSON_COMPACT | JSON_ENCODE_ANY);
        *size = text && !json_is_null(message) ? strlen(text) : 0;
        return text;
    }
    const char *digits = json_string_value(message);
    *size = json_string_length(message) / 2;
    char *bytes = malloc(*size + 1);
    for (size_t i = 0; bytes && i < *size; i++)
        bytes[i] = (char)(16 * digit_value(digits[2 * i]) + digit_value(digits[2 * i + 1]));
    return bytes;
}
