/* Hercules device types 2701, 2260 and 1053, for an IBM 2848 at the other end of a TCP connection.
 * This file is all that knows Hercules: 3.13 or SDL Hyperion 4. */

#include "hstdinc.h"

#include "hercules.h"

#include "devtype.h"

#include "device.h"
#include "link.h"
#include "options.h"

#ifdef SDL_HYPERION
typedef U32 ccw_count;
#else
typedef U16 ccw_count;
#endif

enum {
    COMMAND_SENSE = 0x04,
};

/* Hercules closes a device even in the middle of a command, and holds the lock that an interrupt
 * needs while it does. So closing waits for no thread: the last user of a device frees it. */
struct device {
    struct device *next;
    DEVBLK *dev;
    unsigned users;
    bool running; /* between the start and the end of a channel program */
    bool halted;
    struct options options;
    struct link *link;
    const struct device_kind *kind;
    void *state;
};

/* Guards the list, and the users, running and halted of each device. */
static pthread_mutex_t devices_lock = PTHREAD_MUTEX_INITIALIZER;
static struct device *devices;

void host_log(unsigned device_number, char severity, const char *format, ...)
{
    char text[640];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    logmsg("HDT2701%c %04X: %s\n", severity, device_number, text);
}

bool host_is_quitting(void)
{
    return sysblk.shutdown;
}

bool host_interrupt(struct device_block *block, uint8_t status)
{
    return device_attention((DEVBLK *)block, status) == 0;
}

/* Where the list points to dev's device, or else to nothing. Needs devices_lock. */
static struct device **place_of(const DEVBLK *dev)
{
    struct device **place = &devices;
    while (*place && (*place)->dev != dev)
        place = &(*place)->next;
    return place;
}

static struct device *use(const DEVBLK *dev)
{
    pthread_mutex_lock(&devices_lock);
    struct device *device = *place_of(dev);
    if (device)
        device->users++;
    pthread_mutex_unlock(&devices_lock);
    return device;
}

static void let_go(struct device *device)
{
    pthread_mutex_lock(&devices_lock);
    bool last = --device->users == 0;
    pthread_mutex_unlock(&devices_lock);
    if (!last)
        return;
    if (device->kind->tear_down)
        device->kind->tear_down(device->state);
    link_free(device->link);
    free(device->state);
    free(device);
}

static void start_program(DEVBLK *dev)
{
    pthread_mutex_lock(&devices_lock);
    struct device *device = *place_of(dev);
    if (device)
        device->running = true;
    pthread_mutex_unlock(&devices_lock);
}

static void end_program(DEVBLK *dev)
{
    pthread_mutex_lock(&devices_lock);
    struct device *device = *place_of(dev);
    if (device) {
        device->running = device->halted = false;
        link_resume(device->link);
    }
    pthread_mutex_unlock(&devices_lock);
}

/* A halt counts for a program that is yet to start, but not for one that has just ended. */
static void halt_program(DEVBLK *dev)
{
    bool starting = dev->scsw.flag2 & SCSW2_AC_START;
    pthread_mutex_lock(&devices_lock);
    struct device *device = *place_of(dev);
    if (device && (starting || device->running)) {
        device->halted = true;
        link_halt(device->link);
    }
    pthread_mutex_unlock(&devices_lock);
}

static bool is_halted(const struct device *device)
{
    pthread_mutex_lock(&devices_lock);
    bool halted = device->halted;
    pthread_mutex_unlock(&devices_lock);
    return halted;
}

static int close_device(DEVBLK *dev)
{
    pthread_mutex_lock(&devices_lock);
    struct device **place = place_of(dev);
    struct device *device = *place;
    if (device)
        *place = device->next;
    pthread_mutex_unlock(&devices_lock);

    if (device) {
        link_stop(device->link);
        let_go(device);
    }
    dev->fd = -1;
#ifndef SDL_HYPERION
    dev->halt_device = NULL; /* the block may go to a device of another type */
#endif
    return 0;
}

static void *watch_device(void *argument)
{
    struct device *device = argument;
    device->kind->watch(device->state, (struct device_block *)device->dev);
    let_go(device);
    return NULL;
}

static bool start_watcher(struct device *device)
{
    pthread_t thread;
    int error = pthread_create(&thread, NULL, watch_device, use(device->dev));
    if (error) {
        host_log(device->options.device_number, 'E', "cannot start a thread: %s", strerror(error));
        let_go(device);
        return false;
    }
    pthread_detach(thread);
    return true;
}

static struct device *make_device(DEVBLK *dev, int argc, char *argv[])
{
    enum device_type type = dev->devtype;
    const struct device_kind *kind = type == TYPE_2701 ? &type3_adapter : &local_device;
    struct device *device = malloc(sizeof *device);
    void *state = calloc(1, kind->size);
    if (device && state) {
        *device = (struct device){.dev = dev, .users = 1, .kind = kind, .state = state};
        if (options_parse(&device->options, type, dev->devnum, argc, argv))
            device->link = link_open(&device->options);
        if (device->link) {
            kind->set_up(state, device->link, &device->options);
            return device;
        }
    } else {
        host_log(dev->devnum, 'E', "out of memory");
    }
    free(state);
    free(device);
    return NULL;
}

static int open_device(DEVBLK *dev, int argc, char *argv[])
{
    close_device(dev); /* Hyperion's devinit does not */
    dev->devtype = (U16)strtoul(dev->typname, NULL, 16);
    dev->numsense = 1;
    dev->sense[0] = 0;
    dev->numdevid = 0;
    dev->bufsize = 0;

    struct device *device = make_device(dev, argc, argv);
    if (!device)
        return -1;
    pthread_mutex_lock(&devices_lock);
    *place_of(dev) = device;
    pthread_mutex_unlock(&devices_lock);

    /* Hercules closes only a device that has a descriptor. */
    dev->fd = link_descriptor(device->link);
#ifndef SDL_HYPERION
    dev->halt_device = halt_program;
    dev->cdwmerge = 0;
#endif
    if (device->kind->watch && !start_watcher(device)) {
        close_device(dev);
        return -1;
    }
    return 0;
}

static struct ending run(struct device *device, const struct ccw *ccw, bool chained)
{
    if (!is_halted(device))
        return device->kind->execute(device->state, ccw);
    if (chained && device->kind->abandon)
        device->kind->abandon(device->state);
    return (struct ending){.status = STATUS_HALTED};
}

static struct ending sense(const DEVBLK *dev, const struct ccw *ccw)
{
    size_t left = ccw->continues ? 0 : 1;
    struct ending ending = ended_normally(smaller(left, ccw->count));
    memcpy(ccw->data, dev->sense, ending.used);
    ending.sense = dev->sense[0];
    return ending;
}

static void execute_ccw(DEVBLK *dev, BYTE code, BYTE flags, BYTE chained, ccw_count count,
                        BYTE prevcode, int ccwseq, BYTE *iobuf, BYTE *more, BYTE *unitstat,
                        ccw_count *residual)
{
    UNREFERENCED(prevcode);
    UNREFERENCED(ccwseq);
    const struct ccw ccw = {
        .code = code,
        .data = iobuf,
        .count = count,
        .continues = chained & CCW_FLAGS_CD,
        .chains_data = flags & CCW_FLAGS_CD,
    };

    struct ending ending = ended_with_check(CHECK_INTERVENTION, 0);
    struct device *device;
    if (code == COMMAND_SENSE) {
        ending = sense(dev, &ccw);
    } else if ((device = use(dev))) {
        ending = run(device, &ccw, chained);
        /* Main storage may be gone by now. Data would be stored in it, and a check traced from it.
         */
        if (link_is_stopped(device->link))
            ending = (struct ending){.status = STATUS_HALTED};
        let_go(device);
    }
    dev->sense[0] = ending.sense;
    *unitstat = ending.status;
    *residual = (ccw_count)(count - ending.used);
    *more = ending.more;
}

static void query_device(DEVBLK *dev, char **class, int size, char *text)
{
    if (class)
        *class = !dev || dev->devtype == TYPE_2701 ? "LINE"
                 : dev->devtype == TYPE_1053       ? "PRT"
                                                   : "DSP";
    if (!dev || !text || size <= 0)
        return;
    struct device *device = use(dev);
    if (!device) {
        snprintf(text, (size_t)size, "not set up");
        return;
    }
    snprintf(text, (size_t)size, "%s=%s %s", device->options.listens ? "listen" : "connect",
             device->options.address,
             link_is_connected(device->link) ? "connected" : "not connected");
    let_go(device);
}

/* The commands that move no data: no-op, the two erases, the four SADs, enable and disable. */
static BYTE immediate_commands[256] = {
    [0x03] = 1, [0x07] = 1, [0x13] = 1, [0x17] = 1, [0x1B] = 1, [0x1F] = 1, [0x27] = 1, [0x2F] = 1,
};

static DEVHND handlers = {
    .init = open_device,
    .exec = execute_ccw,
    .close = close_device,
    .query = query_device,
    .start = start_program,
    .end = end_program,
#ifdef SDL_HYPERION
    .halt = halt_program,
#endif
    .immed = immediate_commands,
};

#pragma GCC visibility push(default)

/* clang-format off */
HDL_DEPENDENCY_SECTION;
{
    HDL_DEPENDENCY(HERCULES);
    HDL_DEPENDENCY(DEVBLK);
    HDL_DEPENDENCY(SYSBLK);
}
END_DEPENDENCY_SECTION

HDL_DEVICE_SECTION;
{
    HDL_DEVICE(2701, handlers);
    HDL_DEVICE(2260, handlers);
    HDL_DEVICE(1053, handlers);
}
END_DEVICE_SECTION

#pragma GCC visibility pop
