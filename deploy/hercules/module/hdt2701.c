/* Hercules device types 2701, 2260, 1053 and 2250, for ibm2848d at the other end of a TCP
 * connection. This file has the entry points that Hercules calls, and the life of a device. */

#include "headers.h"

#include "channel.h"
#include "device.h"
#include "graphic/ibm2250.h"
#include "host.h"
#include "link.h"
#include "local.h"
#include "options.h"
#include "prefetch.h"
#include "program.h"
#include "synchronous.h"
#include "type3.h"

/* Hercules closes a device even in the middle of a command, and holds the lock that an interrupt
 * needs while it does. So closing waits for no thread: the last user of a device frees it. */
struct device {
    struct device *next;
    unsigned users;
    struct options options;
    struct program program;
};

/* Guards the list, and the users of each device. */
static pthread_mutex_t devices_lock = PTHREAD_MUTEX_INITIALIZER;
static struct device *devices;

/* Where the list points to dev's device, or else to nothing. Needs devices_lock. */
static struct device **place_of(const DEVBLK *dev)
{
    struct device **place = &devices;
    while (*place && (*place)->program.dev != dev)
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
    struct program *program = &device->program;
    if (program->kind->tear_down)
        program->kind->tear_down(program->state);
    program_tear_down(program);
    link_free(program->link);
    free(program->state);
    free(device);
}

static void start_program(DEVBLK *dev)
{
    struct device *device = use(dev);
    if (!device)
        return;
    program_start(&device->program);
    synchronous_start_program(dev);
    let_go(device);
}

static void end_program(DEVBLK *dev)
{
    struct device *device = use(dev);
    if (!device)
        return;
    bool is_current = program_end(&device->program);
    let_go(device);
    if (!is_current)
        channel_drop_program(dev);
}

static void halt_program(DEVBLK *dev)
{
    struct device *device = use(dev);
    if (!device)
        return;
    program_halt(&device->program);
    let_go(device);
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
        link_stop(device->program.link);
        let_go(device);
    }
    dev->fd = -1;
    prefetch_close(dev);
    synchronous_close(dev);
#ifndef SDL_HYPERION
    dev->halt_device = NULL; /* the block may go to a device of another type */
#endif
    return 0;
}

static void *watch_device(void *argument)
{
    struct device *device = argument;
    const struct program *program = &device->program;
    program->kind->watch(program->state);
    let_go(device);
    return NULL;
}

static bool start_watcher(struct device *device)
{
    pthread_t thread;
    int error = pthread_create(&thread, NULL, watch_device, use(device->program.dev));
    if (error) {
        host_log(device->options.device_number, 'E', "cannot start a thread: %s", strerror(error));
        let_go(device);
        return false;
    }
    pthread_detach(thread);
    return true;
}

static const struct device_kind *kind_of(enum device_type type)
{
    switch (type) {
    case TYPE_2701:
        return &type3_adapter;
    case TYPE_2250:
        return &ibm2250_device;
    default:
        return &local_device;
    }
}

static struct device *make_device(DEVBLK *dev, int argc, char *argv[])
{
    enum device_type type = dev->devtype;
    const struct device_kind *kind = kind_of(type);
    struct device *device = malloc(sizeof *device);
    void *state = calloc(1, kind->size);
    if (device && state) {
        *device = (struct device){.users = 1};
        struct options *options = &device->options;
        struct link *link =
            options_parse(options, type, dev->devnum, argc, argv) ? link_open(options) : NULL;
        if (link) {
            device->program = (struct program){
                .dev = dev, .options = options, .link = link, .kind = kind, .state = state};
            program_set_up(&device->program);
            kind->set_up(state, link, options, (struct device_block *)dev);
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
    dev->fd = link_descriptor(device->program.link);
    synchronous_open(dev);
#ifndef SDL_HYPERION
    dev->halt_device = halt_program;
    dev->cdwmerge = 0;
#endif
    if (device->program.kind->watch && !start_watcher(device)) {
        close_device(dev);
        return -1;
    }
    return 0;
}

static void execute_ccw(DEVBLK *dev, BYTE code, BYTE flags, BYTE chained, ccw_count count,
                        BYTE prevcode, int ccwseq, BYTE *iobuf, BYTE *more, BYTE *unitstat,
                        ccw_count *residual)
{
    UNREFERENCED(chained);
    UNREFERENCED(prevcode);
    UNREFERENCED(ccwseq);
    if (synchronous_declines(dev, code, flags))
        return;
    struct ccw ccw = {
        .code = code,
        .data = iobuf,
        .count = count,
        .raised_pci = flags & CCW_FLAGS_PCI,
        .chains_command = flags & CCW_FLAGS_CC,
        .chains_data = flags & CCW_FLAGS_CD,
    };

    struct ending ending = ended_with_check(CHECK_INTERVENTION, 0);
    struct device *device = use(dev);
    if (device) {
        bool is_current = program_execute(&device->program, &ccw, unitstat, &ending);
        let_go(device);
        if (!is_current)
            channel_drop_program(dev);
    } else if (code == COMMAND_SENSE) {
        ending = program_sense(dev, &ccw);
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
             link_is_connected(device->program.link) ? "connected" : "not connected");
    let_go(device);
}

/* The commands that move no data: no-op, the two erases, the four SADs, enable and disable. */
static BYTE immediate_commands[256] = {
    [0x03] = 1, [0x07] = 1, [0x13] = 1, [0x17] = 1, [0x1B] = 1, [0x1F] = 1, [0x27] = 1, [0x2F] = 1,
};

#ifdef SDL_HYPERION
#define HALT_HANDLER .halt = halt_program,
#else
#define HALT_HANDLER
#endif

#define HANDLERS(immediate)                                                                        \
    {                                                                                              \
        .init = open_device, .exec = execute_ccw, .close = close_device, .query = query_device,    \
        .start = start_program, .end = end_program, .resume = start_program,                       \
        .suspend = end_program, .immed = (immediate), HALT_HANDLER                                 \
    }

static DEVHND handlers = HANDLERS(immediate_commands);
static DEVHND ibm2250_handlers = HANDLERS(ibm2250_immediate_commands);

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
    HDL_DEVICE(2250, ibm2250_handlers);
}
END_DEVICE_SECTION

#pragma GCC visibility pop
