#ifndef INKWIRE_BUS_1
#define INKWIRE_BUS_1
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The pins. SPI is mode 0, most significant bit first.
typedef struct {
    // Sets D/C (high for data), pulls CS low, sends the bytes and raises CS.
    void (*write)(void *context, bool is_data, const uint8_t *bytes, size_t count);
    // Sets the level of RST.
    void (*set_reset)(void *context, bool high);
    // Returns the level of BUSY, whatever it means.
    bool (*busy_is_high)(void *context);
    void (*delay_ms)(void *context, uint16_t ms);
    // Clocks bytes in from the data line with D/C high. If this is NULL, reads are left out.
    void (*read)(void *context, size_t count);
    // Yours, passed to each of the above.
    void *context;
} inkwire_bus;
#endif

#if !defined(INKWIRE_DECLARATIONS_ONLY) && !defined(INKWIRE_PLAYER_1)
#define INKWIRE_PLAYER_1

#ifndef INKWIRE_BUSY_TIMEOUT_MS
#define INKWIRE_BUSY_TIMEOUT_MS @busy_timeout_ms@UL
#endif

#if defined(__AVR__)
#include <avr/pgmspace.h>
#elif defined(ESP8266)
#include <pgmspace.h>
#endif
#if defined(__AVR__) && FLASHEND > 0xFFFF
// Pointers reach only the first 64 KB, which other PROGMEM data needs: these tables go after the code.
#define INKWIRE_FLASH __attribute__((section(".fini7"), aligned(2)))
#define INKWIRE_ADDRESS(table) (__extension__ pgm_get_far_address(table))
#define INKWIRE_BYTE(address) pgm_read_byte_far(address)
typedef uint32_t inkwire_address;
#else
#if defined(__AVR__) || defined(ESP8266)
#define INKWIRE_FLASH PROGMEM
#define INKWIRE_BYTE(address) pgm_read_byte(address)
#else
#define INKWIRE_FLASH
#define INKWIRE_BYTE(address) (*(address))
#endif
#define INKWIRE_ADDRESS(table) (table)
typedef const uint8_t *inkwire_address;
#endif

enum { IW_END, IW_RESET, IW_WAIT, IW_COMMAND, IW_DATA, IW_FILL, IW_READ, IW_DELAY };
#define IW_U16(number) ((number) & 0xFF), ((number) >> 8)

static void inkwire_reset(const inkwire_bus *bus) {
    bus->set_reset(bus->context, false);
    bus->delay_ms(bus->context, @reset_low_ms@);
    bus->set_reset(bus->context, true);
    bus->delay_ms(bus->context, @reset_recovery_ms@);
}

static bool inkwire_wait(const inkwire_bus *bus, bool busy_level) {
    bus->delay_ms(bus->context, @wait_settle_ms@); // Some controllers raise BUSY late.
    for (uint32_t waited = 0; bus->busy_is_high(bus->context) == busy_level; waited++) {
        if (waited >= INKWIRE_BUSY_TIMEOUT_MS) {
            inkwire_reset(bus); // Stops the booster.
            return false;
        }
        bus->delay_ms(bus->context, 1);
    }
    return true;
}

static bool inkwire_run(const inkwire_bus *bus, inkwire_address at, bool busy_level, uint8_t burst) {
    for (;;) {
        const uint8_t op = INKWIRE_BYTE(at++);
        uint16_t count = op == IW_COMMAND;
        if (op >= IW_DATA) count = INKWIRE_BYTE(at++);
        if (op >= IW_FILL) count = (uint16_t)(count | (uint16_t)INKWIRE_BYTE(at++) << 8);

        switch (op) {
        case IW_END:
            return true;
        case IW_RESET:
            inkwire_reset(bus);
            break;
        case IW_WAIT:
            if (!inkwire_wait(bus, busy_level)) return false;
            break;
        case IW_READ:
            if (bus->read) bus->read(bus->context, count);
            break;
        case IW_DELAY:
            bus->delay_ms(bus->context, count);
            break;
        default:
            // The bytes pass through RAM, so that write() may use DMA.
            while (count > 0) {
                uint8_t bytes[64];
                uint8_t length = 0;
                for (; length < burst && count > 0; length++, count--) {
                    bytes[length] = INKWIRE_BYTE(at);
                    if (op != IW_FILL) at++;
                }
                bus->write(bus->context, op != IW_COMMAND, bytes, length);
            }
            if (op == IW_FILL) at++;
        }
    }
}
#endif
