/* Has Hyperion's channel hand over a write one CCW at a time, with each PCI raised once, as 3.13's
 * does unasked. Left alone it fetches a whole data chain before it calls the device, so no guest
 * can supply a buffer in time. docs/hercules-module.md explains the method. */

#ifndef HDT2701_PREFETCH_H
#define HDT2701_PREFETCH_H

#include "headers.h"

#include <stdbool.h>
#include <stdint.h>

struct ccw;

struct prefetch {
    bool avoided;    /* in this program */
    bool gave_back;  /* a write whose data cannot be fetched */
    bool holds_pci;  /* the CPU cannot take the device's interruptions */
    bool has_warned; /* of a write that it could not help */
    unsigned calls;  /* of the device, in this program */
    uint8_t code;    /* of the write in hand */
};

void prefetch_start_program(struct prefetch *prefetch, DEVBLK *dev);

enum ccw_action {
    CCW_EXECUTE,
    CCW_RETRY, /* ask for command retry, to be handed it again */
    CCW_PASS,  /* send nothing, and let the channel report its check */
};

/* Fills in the code and the data of a write, and says what to do with the CCW. */
enum ccw_action prefetch_start_ccw(struct prefetch *prefetch, DEVBLK *dev, struct ccw *ccw);

/* For a CCW that the channel will chain on from. */
void prefetch_chain(struct prefetch *prefetch, DEVBLK *dev);

void prefetch_end_program(struct prefetch *prefetch, DEVBLK *dev);

/* Takes from a device block what would mislead the channel once the module has left it. */
void prefetch_close(DEVBLK *dev);

#endif
