#include "../headers.h"

#include "system_reset.h"

/* A reset clears this count, which only a disk uses, and which it clears for each program. */
bool system_reset_has_come(struct device_block *block)
{
    DEVBLK *dev = (DEVBLK *)block;
    obtain_lock(&dev->lock);
    bool is_cleared = dev->ckdlcount == 0;
    dev->ckdlcount = 1;
    release_lock(&dev->lock);
    return is_cleared;
}
