#include "channel.h"

#include "host.h"

enum {
    CCW_SIZE = 8,
    MOST_CCWS_IN_A_BUFFER = 256,
};

/* Both versions export it, and neither declares it. */
void *device_thread(void *unused);

static struct stored_ccw ccw_at(const DEVBLK *dev, uint32_t address)
{
    if (address % CCW_SIZE || address > dev->mainlim)
        return (struct stored_ccw){.address = address};

    BYTE *bytes = dev->mainstor + address;
    bool format_1 = dev->orb.flag5 & ORB5_F;
    return (struct stored_ccw){
        .exists = true,
        .address = address,
        .code = bytes[0],
        .flags = bytes[format_1 ? 1 : 4],
        .data_address = format_1 ? fetch_fw(bytes + 4) : fetch_fw(bytes) & 0xFFFFFF,
    };
}

static struct stored_ccw through_tic(const DEVBLK *dev, uint32_t address)
{
    struct stored_ccw ccw = ccw_at(dev, address);
    return ccw.exists && IS_CCW_TIC(ccw.code) ? ccw_at(dev, ccw.data_address) : ccw;
}

struct stored_ccw channel_first_ccw(const DEVBLK *dev)
{
    return through_tic(dev, fetch_fw((BYTE *)dev->orb.ccwaddr));
}

struct stored_ccw channel_current_ccw(const DEVBLK *dev)
{
    return ccw_at(dev, fetch_fw((BYTE *)dev->scsw.ccwaddr) - CCW_SIZE);
}

struct stored_ccw channel_next_ccw(const DEVBLK *dev, struct stored_ccw ccw)
{
    return through_tic(dev, ccw.address + CCW_SIZE);
}

/* TCAM, and BTAM in a write, use a TIC to an invalid address. BTAM's read has a read that skips. */
bool channel_is_fence(struct stored_ccw ccw)
{
    const uint8_t skips_with_pci = CCW_FLAGS_SKIP | CCW_FLAGS_PCI;
    return !ccw.exists || (IS_CCW_READ(ccw.code) && (ccw.flags & skips_with_pci) == skips_with_pci);
}

bool channel_buffer_ends_in_fence(const DEVBLK *dev)
{
    struct stored_ccw ccw = channel_current_ccw(dev);
    for (int count = 0; count < MOST_CCWS_IN_A_BUFFER && ccw.flags & CCW_FLAGS_CD; count++) {
        ccw = channel_next_ccw(dev, ccw);
        if (channel_is_fence(ccw))
            return true;
        if (ccw.flags & CCW_FLAGS_PCI)
            break;
    }
    return false;
}

bool channel_has_pci_pending(DEVBLK *dev)
{
    obtain_lock(&dev->lock);
    bool pending = dev->pcipending;
    release_lock(&dev->lock);
    return pending;
}

/* A reset clears busy. If a new guest has set it again, its own program has yet to start. */
bool channel_was_reset(DEVBLK *dev)
{
    obtain_lock(&dev->lock);
    bool reset = !dev->busy || dev->scsw.flag2 & SCSW2_AC_START;
    release_lock(&dev->lock);
    return reset;
}

/* DIAGNOSE runs the channel on the CPU's thread, and an IPL, from address 0, on the operator's. */
static bool is_device_thread(const DEVBLK *dev)
{
    for (size_t cpu = 0; cpu < sizeof sysblk.cputid / sizeof *sysblk.cputid; cpu++) {
        if (pthread_equal(sysblk.cputid[cpu], pthread_self()))
            return false;
    }
    return fetch_fw((BYTE *)dev->orb.ccwaddr) != 0;
}

/* Hercules limits its device threads by a count, and programs may be queued for this one. */
static void start_successor(void)
{
    TID successor;
    obtain_lock(&sysblk.ioqlock);
    int error = create_thread(&successor, DETACHED, device_thread, NULL, "idle device thread");
#ifdef SDL_HYPERION
    /* Whoever creates a thread counts it, and as waiting. */
    if (error)
        sysblk.devtnbr--;
    else
        sysblk.devtwait++;
#else
    /* A thread counts itself. Under DEVTMAX -1 each program has one that is not counted. */
    UNREFERENCED(error);
    if (sysblk.devtmax >= 0)
        sysblk.devtnbr--;
#endif
    release_lock(&sysblk.ioqlock);
}

/* Were the thread to return, Hercules would store the old program's data over the new guest, end
 * whichever program the device has by then, and interrupt. Neither version lets a device decline.
 */
void channel_drop_program(const DEVBLK *dev)
{
    if (host_is_quitting() || !is_device_thread(dev))
        return;
    start_successor();
    exit_thread(NULL);
}
