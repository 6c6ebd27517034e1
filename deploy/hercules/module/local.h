/* A device whose control unit is cabled to the channel: a 2260 or a 1053 as it stands, and the base
 * of any other. Each data chain becomes one command of ibm2848d's local attachment. */

#ifndef HDT2701_LOCAL_H
#define HDT2701_LOCAL_H

#include <pthread.h>

#include "attachment.h"
#include "device.h"
#include "retry.h"

extern const struct device_kind local_device;

struct local {
    struct link *link;
    const struct options *options;
    struct device_block *block;

    /* Held by the channel's thread or the watcher, for the link and the attachment. */
    pthread_mutex_t turn;
    struct attachment attachment;

    /* Optional, and called with the turn held. The first stands in for attachment_execute. The
     * watcher calls the second before it offers an interrupt, and again by the time that it gives.
     */
    struct ending (*carry_out)(struct local *local);
    instant (*on_watch)(struct local *local);

    /* The command in hand. */
    struct command command;
    struct record record;
    struct ending ending;
    size_t stored; /* of what it read */

    struct retry_filter retries;
};

/* Carry out a CCW whose command sends data, and one whose command does not. */
struct ending local_write(struct local *local, const struct ccw *ccw);
struct ending local_read(struct local *local, const struct ccw *ccw);

/* Begins a read whose data is at hand. local_read takes the rest of its data chain. */
struct ending local_answer(struct local *local, const struct ccw *ccw, const uint8_t *data,
                           size_t length);

/* For a kind of device whose state begins with a struct local. */
void local_set_up(void *state, struct link *link, const struct options *options,
                  struct device_block *block);
struct ending local_end_chain(void *state);
void local_end_program(void *state);
void local_watch(void *state);
void local_tear_down(void *state);

#endif
