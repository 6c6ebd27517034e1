#include "type3.h"

#include <string.h>

#include "link.h"
#include "options.h"

enum {
    SOH = 0x01,
    STX = 0x02,
    ETX = 0x03,
    EOT = 0x04,
    ACK = 0x06,
    NAK = 0x15,
    CAN = 0x18,
};

enum {
    WRITE = 0x01,
    READ = 0x02,
    NO_OP = 0x03,
    DIAGNOSTIC_WRITE = 0x05,
    DIAGNOSTIC_READ = 0x06,
    DIAGNOSTIC_READ_2702 = 0x12,
    SAD_ZERO = 0x13,
    SAD_ONE = 0x17,
    SAD_TWO = 0x1B,
    SAD_THREE = 0x1F,
    ENABLE = 0x27,
    DISABLE = 0x2F,
    WRITE_BREAK = 0x41,
    READ_CLEAR = 0x42,
};

enum {
    /* Far more than a 2848 sends at once. It bounds the wait for a peer that never stops. */
    LONGEST_ANSWER = 4096,
};

struct transmitter {
    bool in_block;
    uint8_t lrc;
    bool ended; /* this write has met its ETX */
    size_t length;
    uint8_t bytes[65536];
};

struct receiver {
    bool in_block;
    uint8_t lrc;
    uint8_t sense;  /* what has been found wrong so far */
    uint8_t status; /* not 0 once the answer has ended */
};

struct adapter {
    struct link *link;
    const struct options *options;
    /* When a paced line will have carried all that was sent. TCP took it at once. */
    instant sent_by;
    uint8_t code; /* of the command in hand */
    struct transmitter out;
    struct receiver in;
    size_t looped, looped_back;
    uint8_t loop[256];
};

static uint8_t to_line(uint8_t ascii8)
{
    return (uint8_t)((ascii8 & 0xC0) >> 1 | (ascii8 & 0x1F));
}

static uint8_t to_ascii8(uint8_t character)
{
    return (uint8_t)((character & 0x60) << 1 | (character & 0x40) >> 1 | (character & 0x1F));
}

static uint8_t with_vrc(const struct adapter *adapter, uint8_t character)
{
    enum parity natural = __builtin_parity(character) ? PARITY_ODD : PARITY_EVEN;
    enum parity wanted = adapter->options->parity;
    return wanted == PARITY_NONE || wanted == natural ? character : character | 0x80;
}

static bool vrc_is_good(const struct adapter *adapter, uint8_t byte)
{
    return adapter->options->parity == PARITY_NONE || with_vrc(adapter, byte & 0x7F) == byte;
}

/* Nothing marks an answer as late, so the only sure way to be rid of one is a new connection.
 * The 2848 then deselects its devices, and keeps any message that it had not delivered. */
static void break_off(void *state)
{
    struct adapter *adapter = state;
    link_hang_up_by(adapter->link, adapter->sent_by);
    adapter->in = (struct receiver){0};
    adapter->out.in_block = false;
    adapter->sent_by = 0;
}

static struct ending give_up(struct adapter *adapter, enum link_result why, size_t used)
{
    break_off(adapter);
    if (why == LINK_HALTED)
        return (struct ending){.status = STATUS_HALTED, .used = used};
    return ended_with_check(why == LINK_TIMED_OUT ? CHECK_TIME_OUT : CHECK_INTERVENTION, used);
}

static enum link_result await_byte(struct adapter *adapter, uint8_t *byte)
{
    instant from = now() > adapter->sent_by ? now() : adapter->sent_by;
    enum link_result result = link_peek(adapter->link, from + adapter->options->timeout_ms, byte);
    if (result == LINK_OK) {
        adapter->sent_by = 0;
        link_works(adapter->link);
    }
    return result;
}

static void end_answer(struct receiver *in, uint8_t status)
{
    in->in_block = false;
    in->status = in->sense ? STATUS_CHECK : status;
}

static enum link_result check_lrc(struct adapter *adapter)
{
    uint8_t byte;
    enum link_result result = await_byte(adapter, &byte);
    if (result != LINK_OK)
        return result;
    link_advance(adapter->link);
    if (!vrc_is_good(adapter, byte) || (byte & 0x7F) != adapter->in.lrc)
        adapter->in.sense |= CHECK_DATA;
    end_answer(&adapter->in, STATUS_NORMAL);
    return LINK_OK;
}

/* Takes the byte that await_byte gave off the line, and after an ETX the LRC too. */
static enum link_result receive(struct adapter *adapter, uint8_t byte)
{
    struct receiver *in = &adapter->in;
    uint8_t character = byte & 0x7F;
    bool first = !in->in_block;
    link_advance(adapter->link);
    in->in_block = true;
    in->lrc = first ? 0 : in->lrc ^ character;

    if (!vrc_is_good(adapter, byte)) {
        /* It might have been anything, so it neither ends the answer nor rules out a block. */
        in->sense |= CHECK_DATA;
    } else if (character == ETX) {
        in->sense |= first ? CHECK_DATA : 0;
        return check_lrc(adapter);
    } else if (!first) {
        in->sense |= character == CAN ? CHECK_EQUIPMENT : character == EOT ? CHECK_DATA : 0;
    } else if (character == ACK || character == EOT) {
        end_answer(in, character == ACK ? STATUS_NORMAL : STATUS_EXCEPTION);
    } else if (character != STX) {
        in->sense |= CHECK_DATA;
        if (character == NAK)
            end_answer(in, STATUS_CHECK);
    }
    return LINK_OK;
}

static struct ending read_answer(struct adapter *adapter, const struct ccw *ccw)
{
    struct receiver *in = &adapter->in;
    if (!ccw->continues && !in->in_block)
        *in = (struct receiver){0};

    size_t used = 0;
    enum link_result result = ccw->continues ? LINK_OK : link_connect(adapter->link);
    while (result == LINK_OK) {
        /* A channel chains as soon as a count runs out, so the next CCW gets the status. */
        if (used == ccw->count && ccw->chains_data)
            return ended_normally(used);
        if (in->status)
            return (struct ending){.status = in->status, .sense = in->sense, .used = used};

        uint8_t byte;
        result = await_byte(adapter, &byte);
        if (result == LINK_OK && used == ccw->count)
            return ended_with_check(in->sense | CHECK_LOST_DATA, used);
        if (result == LINK_OK) {
            ccw->data[used++] = to_ascii8(byte & 0x7F);
            result = receive(adapter, byte);
        }
        /* The answer did come, with its last character damaged. The host may ask for it again. */
        if (result == LINK_TIMED_OUT && (in->sense & CHECK_DATA)) {
            end_answer(in, STATUS_CHECK);
            result = LINK_OK;
        }
    }
    return give_up(adapter, result, used);
}

/* Throws away the rest of a block that a read had no room for, and whatever else has come. */
static enum link_result clear_line(struct adapter *adapter)
{
    for (int count = 0; count < LONGEST_ANSWER; count++) {
        uint8_t byte;
        enum link_result result;
        if (adapter->in.in_block) {
            result = await_byte(adapter, &byte);
        } else {
            result = link_peek(adapter->link, 0, &byte);
            if (result == LINK_TIMED_OUT)
                return LINK_OK;
        }
        if (result == LINK_OK)
            result = receive(adapter, byte);
        if (result == LINK_HALTED)
            return result;
        if (result != LINK_OK)
            break;
    }
    break_off(adapter);
    return LINK_OK;
}

static struct ending read_clear(struct adapter *adapter)
{
    enum link_result result = clear_line(adapter);
    return result == LINK_OK ? ended_normally(0) : give_up(adapter, result, 0);
}

static void transmit(struct adapter *adapter, uint8_t character)
{
    struct transmitter *out = &adapter->out;
    out->bytes[out->length++] = with_vrc(adapter, character);
    out->lrc = out->in_block ? out->lrc ^ character : 0;
    out->ended = character == ETX;
    if (out->ended && out->in_block)
        out->bytes[out->length++] = with_vrc(adapter, out->lrc);
    if (character == STX)
        out->in_block = true;
    else if (character == ETX || character == EOT || character == SOH)
        out->in_block = false;
}

static enum link_result flush(struct adapter *adapter)
{
    size_t length = adapter->out.length;
    adapter->out.length = 0;
    if (adapter->sent_by < now())
        adapter->sent_by = now();
    adapter->sent_by += options_line_ms(adapter->options, length);
    return link_send(adapter->link, adapter->out.bytes, length);
}

static struct ending write_text(struct adapter *adapter, const struct ccw *ccw)
{
    struct transmitter *out = &adapter->out;
    enum link_result result = LINK_OK;
    if (!ccw->continues) {
        out->length = 0;
        out->ended = false;
        result = clear_line(adapter);
        if (result == LINK_OK)
            result = link_connect(adapter->link);
    }

    size_t used = 0;
    while (result == LINK_OK && used < ccw->count && !out->ended) {
        transmit(adapter, to_line(ccw->data[used++]));
        if (out->length + 2 > sizeof out->bytes)
            result = flush(adapter);
    }
    if (result == LINK_OK && (out->ended || !ccw->chains_data))
        result = flush(adapter);
    return result == LINK_OK ? ended_normally(used) : give_up(adapter, result, used);
}

/* The diagnostic pair tests the adapter alone: what one writes the other reads, off the line. */
static struct ending diagnostic_write(struct adapter *adapter, const struct ccw *ccw)
{
    if (!ccw->continues)
        adapter->looped = 0;
    size_t used = smaller(ccw->count, sizeof adapter->loop - adapter->looped);
    for (size_t i = 0; i < used; i++)
        adapter->loop[adapter->looped++] = to_ascii8(to_line(ccw->data[i]));
    return ended_normally(used);
}

static struct ending diagnostic_read(struct adapter *adapter, const struct ccw *ccw)
{
    if (!ccw->continues)
        adapter->looped_back = 0;
    size_t used = smaller(ccw->count, adapter->looped - adapter->looped_back);
    memcpy(ccw->data, adapter->loop + adapter->looped_back, used);
    adapter->looped_back += used;
    return ended_normally(used);
}

static struct ending execute(void *state, const struct ccw *ccw)
{
    struct adapter *adapter = state;
    adapter->code = ccw->code;
    switch (ccw->code) {
    case WRITE:
        return write_text(adapter, ccw);
    case READ:
        return read_answer(adapter, ccw);
    case READ_CLEAR:
        return read_clear(adapter);
    case WRITE_BREAK:
        /* Its data is whatever lies in low storage: the count only times the break. */
        break_off(adapter);
        return ended_normally(ccw->count);
    case DIAGNOSTIC_WRITE:
        return diagnostic_write(adapter, ccw);
    case DIAGNOSTIC_READ:
    case DIAGNOSTIC_READ_2702:
        return diagnostic_read(adapter, ccw);
    case NO_OP:
    case ENABLE:
    case DISABLE:
    case SAD_ZERO:
    case SAD_ONE:
    case SAD_TWO:
    case SAD_THREE:
        return ended_normally(0);
    default:
        return ended_with_check(CHECK_COMMAND_REJECT, 0);
    }
}

/* The block stays open in either direction, so that the guest's restart goes on from here. */
static struct ending end_chain(void *state)
{
    struct adapter *adapter = state;
    const struct receiver *in = &adapter->in;
    if (adapter->code == READ && in->status)
        return (struct ending){.status = in->status, .sense = in->sense};
    enum link_result result = adapter->code == WRITE ? flush(adapter) : LINK_OK;
    return result == LINK_OK ? ended_normally(0) : give_up(adapter, result, 0);
}

/* No answer can be on its way while a block is going out. */
static void abandon(void *state)
{
    const struct adapter *adapter = state;
    if (adapter->code != WRITE || !adapter->out.in_block)
        break_off(state);
}

static void set_up(void *state, struct link *link, const struct options *options,
                   struct device_block *block)
{
    (void)block;
    struct adapter *adapter = state;
    adapter->link = link;
    adapter->options = options;
}

const struct device_kind type3_adapter = {
    .size = sizeof(struct adapter),
    .set_up = set_up,
    .execute = execute,
    .end_chain = end_chain,
    .reset = break_off,
    .abandon = abandon,
};
