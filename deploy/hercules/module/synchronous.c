#include "synchronous.h"

#include "channel.h"
#include "device.h"

/* Each version decides at another point, and leaves the other's with nothing to do. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

/* Any other program may wait for the guest, which needs its CPU for that. */
static bool is_lone_sense(BYTE code, BYTE flags)
{
    return code == COMMAND_SENSE && !(flags & (CCW_FLAGS_CD | CCW_FLAGS_CC | CCW_FLAGS_PCI));
}

#ifdef SDL_HYPERION

void synchronous_open(DEVBLK *dev)
{
}

void synchronous_close(DEVBLK *dev)
{
}

/* START I/O begins every program on the CPU's thread, and moves it to another if this flag is on.
 */
void synchronous_start_program(DEVBLK *dev)
{
    struct stored_ccw first = channel_first_ccw(dev);
    if (!dev->s370start || !is_lone_sense(first.code, first.flags))
        return;
    obtain_lock(&dev->lock);
    dev->s370start = false;
    release_lock(&dev->lock);
}

bool synchronous_declines(DEVBLK *dev, BYTE code, BYTE flags)
{
    return false;
}

#else

enum {
    /* The CPU's thread begins each program whose first CCW is Sense, TIC or an immediate command.
     */
    SYNCIO_FOR_SHORT_COMMANDS = 2,
};

void synchronous_open(DEVBLK *dev)
{
    dev->syncio = SYNCIO_FOR_SHORT_COMMANDS;
}

void synchronous_close(DEVBLK *dev)
{
    dev->syncio = 0;
}

void synchronous_start_program(DEVBLK *dev)
{
}

bool synchronous_declines(DEVBLK *dev, BYTE code, BYTE flags)
{
    if (!dev->syncio_active || is_lone_sense(code, flags))
        return false;
    dev->syncio_retry = true;
    return true;
}

#endif
