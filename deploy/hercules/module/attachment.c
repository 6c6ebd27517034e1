#include "attachment.h"

#include <string.h>

#include "host.h"
#include "options.h"

enum {
    FRAME_ATTACH = 0x01,
    FRAME_COMMAND = 0x02,
    FRAME_BEGIN_CHAIN = 0x03,
    FRAME_END_CHAIN = 0x04,
    FRAME_CONTROL = 0x05,
    FRAME_RESET = 0x06,
    FRAME_ATTACHED = 0x81,
    FRAME_REFUSED = 0x82,
    FRAME_ENDED = 0x83,
    FRAME_INTERRUPT = 0x84,
    FRAME_CHAIN_BEGUN = 0x85,
};

enum {
    FRAME_VERSION = 1,
    ATTACHED_SIZE = 4, /* version, kind, model and features */
    ENDED_SIZE = 5,    /* status, sense, more and residual count */
};

/* By the kind that an attached frame gives. */
static const struct {
    enum device_type type;
    const char *name;
} kinds[] = {
    {TYPE_2260, "a 2260"},
    {TYPE_1053, "the 1053"},
    {TYPE_2250, "a 2250"},
};

static size_t get_count(const uint8_t *bytes)
{
    return (size_t)bytes[0] << 8 | bytes[1];
}

static void put_count(uint8_t *bytes, size_t count)
{
    bytes[0] = (uint8_t)(count >> 8);
    bytes[1] = (uint8_t)count;
}

static enum link_result malformed(struct attachment *attachment)
{
    struct family family = attachment->options->family;
    return link_fail(attachment->link, "that is not a local %s: start ibm2848d with %s",
                     family.name, family.local_flag);
}

/* A frame that is cut short by the deadline goes on at the next call. */
static enum link_result read_frame(struct attachment *attachment, instant deadline)
{
    while (attachment->have < HEADER_SIZE ||
           attachment->have < HEADER_SIZE + get_count(attachment->frame + 1)) {
        enum link_result result =
            link_peek(attachment->link, deadline, &attachment->frame[attachment->have]);
        if (result != LINK_OK)
            return result;
        link_advance(attachment->link);
        attachment->have++;
        if (attachment->frame[0] < FRAME_ATTACHED || attachment->frame[0] > FRAME_CHAIN_BEGUN)
            return malformed(attachment);
    }
    attachment->body_length = attachment->have - HEADER_SIZE;
    attachment->have = 0;
    return LINK_OK;
}

static enum link_result refused(struct attachment *attachment)
{
    char reason[200];
    size_t length = smaller(attachment->body_length, sizeof reason - 1);
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = attachment->frame[HEADER_SIZE + i];
        reason[i] = byte >= ' ' && byte <= '~' ? (char)byte : '?';
    }
    reason[length] = '\0';
    return link_fail(attachment->link, "%s", length ? reason : "refused");
}

static unsigned interrupts_in(uint8_t status)
{
    unsigned ready = status & STATUS_DEVICE_END ? INTERRUPT_READY : 0;
    if (!(status & STATUS_ATTENTION))
        return ready;
    return ready | (status & STATUS_UNIT_CHECK ? INTERRUPT_CHECK : INTERRUPT_ATTENTION);
}

/* Reads up to a frame of the type `wanted`, and keeps the interrupts that come before it. */
static enum link_result await_frame(struct attachment *attachment, uint8_t wanted, instant deadline)
{
    enum link_result result;
    while ((result = read_frame(attachment, deadline)) == LINK_OK &&
           attachment->frame[0] != wanted) {
        if (attachment->frame[0] == FRAME_REFUSED)
            return refused(attachment);
        if (attachment->frame[0] != FRAME_INTERRUPT || attachment->body_length != 1)
            return malformed(attachment);
        attachment->pending |= interrupts_in(attachment->frame[HEADER_SIZE]);
    }
    return result;
}

void attachment_catch_up(struct attachment *attachment)
{
    await_frame(attachment, 0, 0);
}

static enum link_result mismatched(struct attachment *attachment, const char *found)
{
    enum device_type type = attachment->options->type;
    size_t wanted = 0;
    while (kinds[wanted].type != type)
        wanted++;
    return link_fail(attachment->link,
                     "device= names %s, not %s: correct the statement, or ibm2848d's --terminal",
                     found, kinds[wanted].name);
}

static enum link_result check_attached(struct attachment *attachment)
{
    const uint8_t *body = attachment->frame + HEADER_SIZE;
    if (attachment->body_length > 0 && body[0] != FRAME_VERSION)
        return link_fail(attachment->link, "the %s speaks another version of the local attachment",
                         attachment->options->family.name);
    if (attachment->body_length != ATTACHED_SIZE)
        return malformed(attachment);
    uint8_t kind = body[1];
    if (kind >= sizeof kinds / sizeof *kinds)
        return mismatched(attachment, "a device that is newer than the module");
    if (kinds[kind].type != attachment->options->type)
        return mismatched(attachment, kinds[kind].name);
    link_works(attachment->link);
    attachment->pending |= attachment->owes_ready ? INTERRUPT_READY : 0;
    attachment->owes_ready = false;
    return LINK_OK;
}

enum link_result attachment_connect(struct attachment *attachment)
{
    const struct options *options = attachment->options;
    if (link_is_connected(attachment->link))
        return LINK_OK;

    const uint8_t frame[] = {FRAME_ATTACH,   0, 7, '2', '8', '4', '8', FRAME_VERSION, options->unit,
                             options->device};
    attachment->have = 0;
    attachment->chain = CHAIN_NONE;
    enum link_result result = link_connect(attachment->link);
    if (result == LINK_OK)
        result = link_send(attachment->link, frame, sizeof frame);
    if (result == LINK_OK)
        result = await_frame(attachment, FRAME_ATTACHED, now() + options->timeout_ms);
    if (result == LINK_OK)
        return check_attached(attachment);
    if (result == LINK_TIMED_OUT)
        return link_fail(attachment->link, "no answer: is ibm2848d running with %s?",
                         options->family.local_flag);
    link_hang_up(attachment->link);
    return result;
}

static enum link_result await_answer(struct attachment *attachment, uint8_t wanted)
{
    /* A busy printer holds its ending back for as long as it likes, so only a halt ends that. */
    if (attachment->options->type == TYPE_1053)
        return await_frame(attachment, wanted, NEVER);

    /* A display answers at once, and a read that was dropped would take its message with it. */
    instant deadline = now() + attachment->options->timeout_ms;
    enum link_result result;
    do
        result = await_frame(attachment, wanted, deadline);
    while (result == LINK_HALTED && link_override_halt(attachment->link));
    return result;
}

static enum link_result begin_chain(struct attachment *attachment)
{
    const uint8_t frame[] = {FRAME_BEGIN_CHAIN, 0, 0};
    enum link_result result = link_send(attachment->link, frame, sizeof frame);
    if (result != LINK_OK)
        return result;
    attachment->chain = CHAIN_BEGUN;
    result = await_answer(attachment, FRAME_CHAIN_BEGUN);
    if (result != LINK_DOWN || attachment->frame[0] != FRAME_REFUSED)
        return result;

    host_log(attachment->options->device_number, 'W',
             "this ibm2848d is older than the module, and may lose keys that are typed ahead");
    result = attachment_connect(attachment);
    attachment->chain = CHAIN_REFUSED;
    return result;
}

void attachment_end_chain(struct attachment *attachment)
{
    const uint8_t frame[] = {FRAME_END_CHAIN, 0, 0};
    if (attachment->chain != CHAIN_BEGUN || !link_is_connected(attachment->link))
        return;
    attachment->chain = CHAIN_NONE;
    link_send(attachment->link, frame, sizeof frame);
}

static bool ends_command(uint8_t status)
{
    return status == STATUS_REFUSED || (status & STATUS_NORMAL) == STATUS_NORMAL;
}

static enum link_result take_ending(struct attachment *attachment, struct command command,
                                    struct record *record, struct ending *ending)
{
    const uint8_t *body = attachment->frame + HEADER_SIZE;
    size_t count = command.count;
    if (attachment->body_length < ENDED_SIZE || attachment->body_length - ENDED_SIZE > count ||
        get_count(body + 3) > count || !ends_command(body[0]))
        return malformed(attachment);
    size_t length = attachment->body_length - ENDED_SIZE;
    memcpy(record->data, body + ENDED_SIZE, length);
    *ending = (struct ending){
        .status = body[0],
        .sense = body[1],
        .more = body[2],
        .used = command.sends_data ? count - get_count(body + 3) : length,
    };
    return LINK_OK;
}

/* Sends the frame that is in `record`, and awaits its ending. */
static struct ending transact(struct attachment *attachment, struct command command,
                              struct record *record)
{
    size_t length = HEADER_SIZE + get_count(record->head + 1);
    struct ending ending = ended_with_check(CHECK_INTERVENTION, 0);
    attachment_catch_up(attachment);
    enum link_result result = attachment_connect(attachment);
    if (result == LINK_OK && command.is_in_chain && attachment->chain == CHAIN_NONE)
        result = begin_chain(attachment);
    if (result == LINK_OK)
        result = link_send(attachment->link, (const uint8_t *)record, length);
    if (result == LINK_OK)
        result = await_answer(attachment, FRAME_ENDED);
    if (result == LINK_OK)
        result = take_ending(attachment, command, record, &ending);

    if (result == LINK_HALTED) {
        link_hang_up(attachment->link);
        ending = (struct ending){.status = STATUS_HALTED};
    } else if (result != LINK_OK) {
        if (result == LINK_TIMED_OUT)
            link_fail(attachment->link, "the %s did not end a command in time",
                      attachment->options->family.name);
        attachment->owes_ready = true;
    }
    return ending;
}

struct ending attachment_execute(struct attachment *attachment, struct command command,
                                 struct record *record)
{
    size_t length = COMMAND_SIZE + (command.sends_data ? command.count : 0);
    record->head[0] = command.sends_data && !is_write(command.code) ? FRAME_CONTROL : FRAME_COMMAND;
    put_count(record->head + 1, length - HEADER_SIZE);
    record->head[HEADER_SIZE] = command.code;
    put_count(record->head + HEADER_SIZE + 1, command.count);
    return transact(attachment, command, record);
}

struct ending attachment_reset(struct attachment *attachment, struct record *record)
{
    record->head[0] = FRAME_RESET;
    put_count(record->head + 1, 0);
    struct ending ending = transact(attachment, (struct command){0}, record);
    attachment->pending &= INTERRUPT_READY;
    return ending;
}
