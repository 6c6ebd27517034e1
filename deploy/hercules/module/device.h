/* What passes between Hercules and a device. A device sees none of Hercules' own headers. */

#ifndef HDT2701_DEVICE_H
#define HDT2701_DEVICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct device_block;
struct link;
struct options;

enum {
    COMMAND_SENSE = 0x04,
};

enum {
    STATUS_ATTENTION = 0x80,
    STATUS_DEVICE_END = 0x04,
    STATUS_UNIT_CHECK = 0x02,
    STATUS_REFUSED = STATUS_UNIT_CHECK, /* alone: the command never began */
    STATUS_NORMAL = 0x0C,               /* channel end and device end */
    STATUS_EXCEPTION = STATUS_NORMAL | 0x01,
    STATUS_CHECK = STATUS_NORMAL | STATUS_UNIT_CHECK,
    /* Hercules would chain on from a normal status. Its 2703 ends a halted command so too. */
    STATUS_HALTED = STATUS_EXCEPTION,
};

enum {
    CHECK_COMMAND_REJECT = 0x80,
    CHECK_INTERVENTION = 0x40,
    CHECK_EQUIPMENT = 0x10,
    CHECK_DATA = 0x08,
    CHECK_LOST_DATA = 0x02,
    CHECK_TIME_OUT = 0x01,
};

/* One channel command word. A data chain comes as several, all with the code of the first. */
struct ccw {
    uint8_t code;
    uint8_t *data;
    size_t count;
    bool begins_program;
    bool raised_pci;
    bool chains_command;
    bool continues;   /* the CCW before it chained data */
    bool chains_data; /* another follows, if this one's count is used up */
};

struct ending {
    uint8_t status;
    uint8_t sense;
    size_t used; /* how much of the count */
    bool more;   /* the device had more to send */
};

static inline struct ending ended_normally(size_t used)
{
    return (struct ending){.status = STATUS_NORMAL, .used = used};
}

static inline struct ending ended_with_check(uint8_t sense, size_t used)
{
    return (struct ending){.status = STATUS_CHECK, .sense = sense, .used = used};
}

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* A kind of device. Its state is `size` bytes that start as zeros. */
struct device_kind {
    size_t size;
    bool executes_sense; /* or else it is answered with the last ending's sense byte */
    bool halts_normally; /* the guest sees STATUS_NORMAL in place of STATUS_HALTED */
    /* The link and the options outlive the state. */
    void (*set_up)(void *state, struct link *link, const struct options *options,
                   struct device_block *block);
    struct ending (*execute)(void *state, const struct ccw *ccw);
    /* The data chain in hand gets no further CCW. Sends what is still held, and gives the status.
     */
    struct ending (*end_chain)(void *state);
    /* Optional: a channel program is over, in whatever way. */
    void (*end_program)(void *state);
    /* A system reset has cut a channel program. */
    void (*reset)(void *state);
    /* Optional: a halt has cut a channel program between two of its CCWs. */
    void (*abandon)(void *state);
    /* Optional: runs on a thread of its own until the link is stopped. */
    void (*watch)(void *state);
    /* Optional: releases what set_up took. */
    void (*tear_down)(void *state);
};

#endif
