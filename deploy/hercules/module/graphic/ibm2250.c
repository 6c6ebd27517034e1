#include "ibm2250.h"

#include <stdatomic.h>
#include <string.h>

#include "../link.h"
#include "../local.h"
#include "system_reset.h"

enum {
    READ_BUFFER = 0x02,
    NO_OPERATION = 0x03,
    READ_CURSOR = 0x06,
    SET_ADDRESS_AND_STOP = 0x07,
    SOUND_ALARM = 0x0B,
    INSERT_CURSOR = 0x0F,
    SET_INDICATORS = 0x1B,
    REMOVE_CURSOR = 0x1F,
    SET_ADDRESS_AND_START = 0x27,
};

enum {
    CURSOR_CODE = 0x1A, /* what Read Cursor sends for the marked byte */
    LOOK_FOR_RESET_MS = 250,
};

/* The address that switches a 3250's continuous refresh: on with a start, and off with a stop. */
static const uint8_t mode_address[] = {0xFF, 0xFF};
static const uint8_t not_ready_sense[] = {CHECK_INTERVENTION, 0, 0, 0};

uint8_t ibm2250_immediate_commands[256] = {
    [NO_OPERATION] = 1,
    [SOUND_ALARM] = 1,
    [INSERT_CURSOR] = 1,
    [REMOVE_CURSOR] = 1,
};

struct display {
    struct local local;
    bool has_read_cursor; /* the read in hand has sent the marked byte */
    /* Needs the turn. The watcher may reset while a write is being gathered in the other record. */
    struct record reset_record;
    atomic_bool owes_reset;
};

static bool needs_reset(struct display *display)
{
    if (system_reset_has_come(display->local.block))
        display->owes_reset = true;
    return display->owes_reset;
}

static struct ending pass_on_reset(struct display *display)
{
    display->owes_reset = false;
    struct ending ending = attachment_reset(&display->local.attachment, &display->reset_record);
    if (ending.status != STATUS_NORMAL)
        display->owes_reset = true;
    return ending;
}

static instant on_watch(struct local *local)
{
    struct display *display = (struct display *)local;
    if (link_is_connected(local->link) && !link_is_halted(local->link) && needs_reset(display))
        pass_on_reset(display);
    return now() + LOOK_FOR_RESET_MS;
}

static bool sets_address(const struct local *local)
{
    if (local->command.code == SET_ADDRESS_AND_START)
        return memcmp(local->record.data, mode_address, sizeof mode_address) != 0;
    return local->command.code == SET_ADDRESS_AND_STOP;
}

static struct ending carry_out(struct local *local)
{
    struct display *display = (struct display *)local;
    struct ending ending = needs_reset(display) ? pass_on_reset(display) : ended_normally(0);
    if (ending.status != STATUS_NORMAL)
        return ending;

    ending = attachment_execute(&local->attachment, local->command, &local->record);
    /* The sense bytes no longer say where the buffer stopped, so the guest would be misled. */
    if (ending.status == STATUS_NORMAL && sets_address(local))
        local->attachment.pending &= ~(unsigned)INTERRUPT_CHECK;
    return ending;
}

/* Sense never fails, and explains a lost connection even if the daemon is back by then. */
static struct ending sense(struct display *display, const struct ccw *ccw)
{
    struct local *local = &display->local;
    if (ccw->continues || !(local->ending.sense & CHECK_INTERVENTION)) {
        struct ending ending = local_read(local, ccw);
        if (!(ending.sense & CHECK_INTERVENTION))
            return ending;
    }
    return local_answer(local, ccw, not_ready_sense, sizeof not_ready_sense);
}

/* The buffer has no end, and its address moves with each byte. So no more is read than the CCW in
 * hand has room for, and the next of a data chain is a command of its own. */
static struct ending read_buffer(struct display *display, const struct ccw *ccw)
{
    if (ccw->continues && display->has_read_cursor)
        return ended_normally(0);

    struct ccw alone = *ccw;
    alone.continues = alone.chains_data = false;
    alone.chains_command |= ccw->chains_data;
    struct ending ending = local_read(&display->local, &alone);
    display->has_read_cursor = ccw->code == READ_CURSOR && !ending.more && ending.used > 0 &&
                               ccw->data[ending.used - 1] == CURSOR_CODE;
    return ending;
}

static struct ending execute(void *state, const struct ccw *ccw)
{
    struct display *display = state;
    struct local *local = &display->local;
    switch (ccw->code) {
    case COMMAND_SENSE:
        return sense(display, ccw);
    case READ_BUFFER:
    case READ_CURSOR:
        return read_buffer(display, ccw);
    case SET_ADDRESS_AND_STOP:
    case SET_ADDRESS_AND_START:
    case SET_INDICATORS:
        return local_write(local, ccw);
    default:
        return is_write(ccw->code) ? local_write(local, ccw) : local_read(local, ccw);
    }
}

/* The old guest's last command may have come after the watcher passed the reset on. */
static void reset(void *state)
{
    struct display *display = state;
    display->owes_reset = true;
}

static void set_up(void *state, struct link *link, const struct options *options,
                   struct device_block *block)
{
    struct display *display = state;
    local_set_up(&display->local, link, options, block);
    display->local.carry_out = carry_out;
    display->local.on_watch = on_watch;
}

const struct device_kind ibm2250_device = {
    .size = sizeof(struct display),
    .executes_sense = true,
    .halts_normally = true,
    .set_up = set_up,
    .execute = execute,
    .end_chain = local_end_chain,
    .end_program = local_end_program,
    .reset = reset,
    .watch = local_watch,
    .tear_down = local_tear_down,
};
