/* The course of a channel program on one device: its start, its CCWs, a halt or a reset, its end.
 */

#ifndef HDT2701_PROGRAM_H
#define HDT2701_PROGRAM_H

#include "headers.h"

#include <stdatomic.h>
#include <stdbool.h>

#include "device.h"
#include "prefetch.h"

struct program {
    DEVBLK *dev;
    const struct options *options;
    struct link *link;
    const struct device_kind *kind;
    void *state;

    /* Held to change the three below, so that a halt never outlives the program that it is for. */
    pthread_mutex_t lock;
    atomic_bool running, halted, reset;

    /* Held by the thread that is in the device, for the rest. After a reset there can be two. */
    pthread_mutex_t turn;
    bool has_begun;  /* the device has had a CCW */
    bool in_chain;   /* the last CCW chained data */
    bool has_pci;    /* one of its CCWs so far had one */
    bool gave_up;    /* on waiting for the guest */
    BYTE *status_to; /* the channel's own variable for the unit status, once it has called */
    struct prefetch prefetch;
};

/* The first five fields must be set, and the rest be zeros. */
void program_set_up(struct program *program);
void program_tear_down(struct program *program);

void program_start(struct program *program);

/* These two give false for a program that a reset has overtaken: see channel_drop_program. */
bool program_execute(struct program *program, struct ccw *ccw, BYTE *status_to,
                     struct ending *ending);
bool program_end(struct program *program);

/* The sense command, which even a device that is not set up answers. */
struct ending program_sense(const DEVBLK *dev, const struct ccw *ccw);

/* From any thread, with Hercules' lock on the device held. */
void program_halt(struct program *program);

#endif
