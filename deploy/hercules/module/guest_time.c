#include "guest_time.h"

#include "channel.h"

static int64_t cpu_ms(void)
{
    int64_t sum = 0;
    for (size_t cpu = 0; cpu < sizeof sysblk.cputid / sizeof *sysblk.cputid; cpu++) {
        clockid_t clock;
        if (sysblk.started_mask & CPU_BIT(cpu) &&
            pthread_getcpuclockid(sysblk.cputid[cpu], &clock) == 0)
            sum += milliseconds_on(clock);
    }
    return sum;
}

/* A CPU that has been woken for a PCI counts as waiting until its thread gets a turn. */
static bool is_idle(DEVBLK *dev)
{
    CPU_BITMAP started = sysblk.started_mask;
    return !started || (!(started & ~sysblk.waiting_mask) && !channel_has_pci_pending(dev));
}

struct guest_time guest_time_start(void)
{
    return (struct guest_time){.read_at = now(), .cpu_ms = cpu_ms()};
}

int64_t guest_time_elapsed_ms(struct guest_time *time, DEVBLK *dev)
{
    struct guest_time before = *time;
    *time = guest_time_start();
    int64_t step = is_idle(dev) ? time->read_at - before.read_at : time->cpu_ms - before.cpu_ms;
    /* The sum falls when a CPU stops. */
    time->elapsed_ms = before.elapsed_ms + (step > 0 ? step : 0);
    return time->elapsed_ms;
}
