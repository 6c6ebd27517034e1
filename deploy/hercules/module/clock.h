/* Milliseconds on a clock that never steps. */

#ifndef HDT2701_CLOCK_H
#define HDT2701_CLOCK_H

#include <stdint.h>
#include <time.h>

typedef int64_t instant;
#define NEVER INT64_MAX

static inline instant now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (instant)time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

#endif
