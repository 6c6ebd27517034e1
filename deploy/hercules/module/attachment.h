/* One device's connection to ibm2848d's local attachment. It carries frames: a type, a length in
 * two bytes, and a body. One thread at a time may use it. */

#ifndef HDT2701_ATTACHMENT_H
#define HDT2701_ATTACHMENT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "device.h"
#include "link.h"

enum {
    HEADER_SIZE = 3,
    COMMAND_SIZE = HEADER_SIZE + 3, /* code and count */
    MAX_COUNT = 65530,
};

/* Each is a bit, and is presented by itself. */
enum interrupt {
    INTERRUPT_READY = 1,
    INTERRUPT_ATTENTION = 2,
    INTERRUPT_CHECK = 4, /* attention with unit check */
};

/* The first two fields must be set, and the rest be zeros. */
struct attachment {
    struct link *link;
    const struct options *options;
    unsigned pending; /* the interrupts that the channel has yet to take */
    bool owes_ready;  /* the guest was told of a lost connection, and waits for device end */
    enum {
        CHAIN_NONE,
        CHAIN_BEGUN,
        CHAIN_REFUSED, /* ibm2848d 0.1.0 has no frames for chains */
    } chain;
    size_t have;
    size_t body_length;
    uint8_t frame[HEADER_SIZE + UINT16_MAX];
};

struct command {
    uint8_t code;
    size_t count;
    bool sends_data;
    bool is_in_chain; /* keys are then kept out until the chain ends */
};

/* A command's frame, laid out so that it goes in one write to the socket. */
struct record {
    uint8_t head[COMMAND_SIZE];
    uint8_t data[MAX_COUNT]; /* to be written, or that was read */
};

static inline bool is_write(uint8_t code)
{
    return (code & 0x03) == 0x01;
}

/* Dials and claims the device, unless it is connected. */
enum link_result attachment_connect(struct attachment *attachment);

/* Takes in what has come unasked, which may be the news that the connection is gone. */
void attachment_catch_up(struct attachment *attachment);

/* Has the daemon carry out one command. No interrupt that follows its ending is pending yet. */
struct ending attachment_execute(struct attachment *attachment, struct command command,
                                 struct record *record);

/* Passes on a system reset, which takes with it any attention that is pending. */
struct ending attachment_reset(struct attachment *attachment, struct record *record);

void attachment_end_chain(struct attachment *attachment);

#endif
