/* What a device can learn of Hercules' channel, beyond the CCW that it is handed. */

#ifndef HDT2701_CHANNEL_H
#define HDT2701_CHANNEL_H

#include "headers.h"

#include <stdbool.h>
#include <stdint.h>

/* A CCW as it stands in the guest's storage. */
struct stored_ccw {
    bool exists; /* false if its address is invalid, which is a channel program check */
    uint32_t address;
    uint8_t code;
    uint8_t flags;
    uint32_t data_address;
};

/* The CCW that a program begins with, the one in hand, and the one that `ccw` chains to. A TIC is
 * followed, as the channel would follow it. */
struct stored_ccw channel_first_ccw(const DEVBLK *dev);
struct stored_ccw channel_current_ccw(const DEVBLK *dev);
struct stored_ccw channel_next_ccw(const DEVBLK *dev, struct stored_ccw ccw);

/* Whether `ccw` only holds the place of a buffer that the guest has yet to supply. */
bool channel_is_fence(struct stored_ccw ccw);

/* Whether the buffer in hand ends in a fence. A buffer may be several CCWs, the first with a PCI.
 */
bool channel_buffer_ends_in_fence(const DEVBLK *dev);

/* Whether the guest has yet to take a program-controlled interruption (PCI). */
bool channel_has_pci_pending(DEVBLK *dev);

/* Whether a reset has taken the device from the program that this thread is running. */
bool channel_was_reset(DEVBLK *dev);

/* Ends this thread, and so its program, with no status and no interruption. It returns only on a
 * thread that Hercules cannot spare. No lock may be held. */
void channel_drop_program(const DEVBLK *dev);

#endif
