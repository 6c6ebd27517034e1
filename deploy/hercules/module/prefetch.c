#include "prefetch.h"

#include "channel.h"
#include "device.h"
#include "host.h"

#ifdef SDL_HYPERION

enum {
    /* For a command of no class the channel chains data, but moves none. */
    NO_COMMAND = 0x00,
    /* The channel grants command retry at every call of a program but this one. */
    CALL_WITHOUT_RETRY = 255,
    /* A System/370's storage keys and indirect data addresses both go by blocks of this size. */
    STORAGE_BLOCK = 2048,
    IDAW_SIZE = 4,
    LONGEST_PREFETCH = 256,
};

/* The channel fetches nothing for an immediate command. Every odd code is a write or a control. A
 * device block's table is of pointers, and any will do for true. */
#define FOUR_TIMES(...) __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__
static BYTE yes;
static DEVIM writes_are_immediate[256] = {
    FOUR_TIMES(FOUR_TIMES(FOUR_TIMES(NULL, &yes, NULL, &yes)))};

/* Each time that the channel fetches a CCW it raises its PCI: twice for a program's first, and
 * again at a retry. While the CPU cannot take them they merge into one. A System/370 has no other
 * use for the flag that stops it. */
static void hold_pci_of(struct prefetch *prefetch, DEVBLK *dev, struct stored_ccw ccw)
{
    if (!prefetch->avoided || !(ccw.flags & CCW_FLAGS_PCI))
        return;
    obtain_lock(&dev->lock);
    if (dev->busy)
        dev->tschpending = prefetch->holds_pci = true;
    release_lock(&dev->lock);
}

static void release_pci(struct prefetch *prefetch, DEVBLK *dev)
{
    if (!prefetch->holds_pci)
        return;
    prefetch->holds_pci = false;
    OBTAIN_INTLOCK(NULL);
    obtain_lock(&dev->lock);
    dev->tschpending = false;
    release_lock(&dev->lock);
    WAKEUP_CPUS_MASK(sysblk.waiting_mask);
    RELEASE_INTLOCK(NULL);
}

/* Copies storage that lies in one block, unless it is missing or protected from the program. */
static bool fetch_from_block(DEVBLK *dev, uint32_t address, uint8_t *data, size_t count)
{
    if (address > dev->mainlim)
        return false;
    BYTE *block_key = &dev->storkeys[address / STORAGE_BLOCK];
    BYTE program_key = dev->orb.flag4 & ORB4_KEY;
    if (program_key && *block_key & STORKEY_FETCH && (*block_key & STORKEY_KEY) != program_key)
        return false;
    __atomic_fetch_or(block_key, STORKEY_REF, __ATOMIC_RELAXED);
    memcpy(data, dev->mainstor + address, count);
    return true;
}

static bool fetch_idaw(DEVBLK *dev, uint32_t list, unsigned index, uint32_t *address)
{
    uint8_t idaw[IDAW_SIZE];
    if (list % IDAW_SIZE || !fetch_from_block(dev, list + index * IDAW_SIZE, idaw, sizeof idaw))
        return false;
    *address = fetch_fw(idaw);
    return index == 0 || *address % STORAGE_BLOCK == 0;
}

static bool fetch_data(DEVBLK *dev, struct stored_ccw stored, const struct ccw *ccw)
{
    uint32_t address = stored.data_address;
    size_t fetched = 0;
    for (unsigned block = 0; fetched < ccw->count; block++) {
        if (stored.flags & CCW_FLAGS_IDA && !fetch_idaw(dev, stored.data_address, block, &address))
            return false;
        size_t count = smaller(ccw->count - fetched, STORAGE_BLOCK - address % STORAGE_BLOCK);
        if (!fetch_from_block(dev, address, ccw->data + fetched, count))
            return false;
        fetched += count;
        address += (uint32_t)count;
    }
    return true;
}

/* A control command that sends data is a write in all but name. */
static bool sends_data(const DEVBLK *dev, uint8_t code)
{
    return IS_CCW_WRITE(code) || (IS_CCW_CONTROL(code) && !dev->hnd->immed[code]);
}

/* False if the channel must fetch the CCW again before it is carried out. */
static bool take_write(struct prefetch *prefetch, DEVBLK *dev, struct ccw *ccw)
{
    bool is_first = dev->is_immed;
    if (is_first)
        prefetch->code = ccw->code;
    ccw->code = prefetch->code;
    dev->is_immed = false;

    struct stored_ccw stored = channel_current_ccw(dev);
    if (!fetch_data(dev, stored, ccw)) {
        /* Only the channel can give a program or protection check, so it gets the write back. */
        prefetch->gave_back = true;
        dev->immed = NULL;
        dev->code = prefetch->code;
        return false;
    }
    dev->code = NO_COMMAND;
    if (is_first && stored.flags & CCW_FLAGS_CD) {
        /* An immediate command chains no data. In the middle of a chain the channel does not ask.
         */
        dev->chained = CCW_FLAGS_CD;
        return false;
    }
    return true;
}

static bool has_dynamic_buffers(const DEVBLK *dev)
{
    struct stored_ccw ccw = channel_current_ccw(dev);
    for (int count = 0; count < LONGEST_PREFETCH; count++) {
        if (ccw.flags & CCW_FLAGS_PCI || channel_is_fence(ccw))
            return true;
        if (!(ccw.flags & CCW_FLAGS_CD))
            break;
        ccw = channel_next_ccw(dev, ccw);
    }
    return false;
}

static void warn_of_prefetch(struct prefetch *prefetch, const DEVBLK *dev)
{
    if (prefetch->has_warned || !has_dynamic_buffers(dev))
        return;
    prefetch->has_warned = true;
    host_log(dev->devnum, 'W',
             "outside System/370 mode Hyperion fetches a write's buffers too early, and repeats "
             "their PCIs: have the guest use one buffer for each write");
}

void prefetch_start_program(struct prefetch *prefetch, DEVBLK *dev)
{
    prefetch->avoided = sysblk.arch_mode == ARCH_370_IDX;
    prefetch->gave_back = false;
    prefetch->calls = 0;
    dev->immed = prefetch->avoided ? writes_are_immediate : NULL;
    hold_pci_of(prefetch, dev, channel_first_ccw(dev));
}

enum ccw_action prefetch_start_ccw(struct prefetch *prefetch, DEVBLK *dev, struct ccw *ccw)
{
    if (!prefetch->avoided) {
        if (IS_CCW_WRITE(ccw->code))
            warn_of_prefetch(prefetch, dev);
        return CCW_EXECUTE;
    }
    if (prefetch->gave_back) {
        prefetch->gave_back = false;
        return CCW_PASS;
    }
    prefetch->calls++;
    bool is_unfetched = ccw->code == NO_COMMAND || (sends_data(dev, ccw->code) && dev->is_immed);
    if (is_unfetched && !take_write(prefetch, dev, ccw))
        return CCW_RETRY;
    /* A CCW that needs no retry is carried over to the call that could not have one. */
    if (prefetch->calls == CALL_WITHOUT_RETRY - 1)
        return CCW_RETRY;
    release_pci(prefetch, dev);
    return CCW_EXECUTE;
}

void prefetch_chain(struct prefetch *prefetch, DEVBLK *dev)
{
    hold_pci_of(prefetch, dev, channel_next_ccw(dev, channel_current_ccw(dev)));
}

void prefetch_end_program(struct prefetch *prefetch, DEVBLK *dev)
{
    release_pci(prefetch, dev);
}

void prefetch_close(DEVBLK *dev)
{
    dev->immed = NULL;
}

#else

#pragma GCC diagnostic ignored "-Wunused-parameter"

void prefetch_start_program(struct prefetch *prefetch, DEVBLK *dev)
{
}

enum ccw_action prefetch_start_ccw(struct prefetch *prefetch, DEVBLK *dev, struct ccw *ccw)
{
    return CCW_EXECUTE;
}

void prefetch_chain(struct prefetch *prefetch, DEVBLK *dev)
{
}

void prefetch_end_program(struct prefetch *prefetch, DEVBLK *dev)
{
}

void prefetch_close(DEVBLK *dev)
{
}

#endif
