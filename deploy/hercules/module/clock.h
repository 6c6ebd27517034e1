/* Milliseconds on a clock that never steps. */

#ifndef HDT2701_CLOCK_H
#define HDT2701_CLOCK_H

#include <stdint.h>
#include <time.h>

typedef int64_t instant;
#define NEVER INT64_MAX

static inline int64_t milliseconds_on(clockid_t clock)
{
    struct timespec time = {0};
    clock_gettime(clock, &time);
    return (int64_t)time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

static inline instant now(void)
{
    return milliseconds_on(CLOCK_MONOTONIC);
}

static inline instant earlier(instant a, instant b)
{
    return a < b ? a : b;
}

#endif
