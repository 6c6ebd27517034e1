/* Measures the time that the guest has had. That is less than the time that has passed when the
 * machine is loaded: 3.13 runs its CPU at a low priority, and can go seconds without a turn. */

#ifndef HDT2701_GUEST_TIME_H
#define HDT2701_GUEST_TIME_H

#include "headers.h"

#include "clock.h"

struct guest_time {
    instant read_at;
    int64_t cpu_ms; /* that the CPUs' threads had used by then */
    int64_t elapsed_ms;
};

struct guest_time guest_time_start(void);

/* The time in which a CPU ran, or none had anything to do. Call it often, for it only samples. */
int64_t guest_time_elapsed_ms(struct guest_time *time, DEVBLK *dev);

#endif
