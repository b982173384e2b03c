// @summary@
// Set the pins below, upload, and watch the serial monitor at 115200 baud.
// The tables take @table_bytes@ bytes of flash.
//
// Connect the panel's CLK and DIN to the board's SCK and MOSI. Panels take 3.3 V only:
// a 5 V board needs a module with a level shifter.

#include <SPI.h>

#if defined(ESP32)
const uint8_t EPD_CS = 5, EPD_DC = 17, EPD_RST = 16, EPD_BUSY = 4;
#elif defined(ESP8266)
const uint8_t EPD_CS = 15, EPD_DC = 0, EPD_RST = 2, EPD_BUSY = 4;
#else
const uint8_t EPD_CS = 10, EPD_DC = 9, EPD_RST = 8, EPD_BUSY = 7;
#endif
const uint32_t EPD_CLOCK_HZ = @clock_hz@;

@player@
bool @name@_play(const inkwire_bus *bus);

static void epdWrite(void *, bool isData, const uint8_t *bytes, size_t count) {
    SPI.beginTransaction(SPISettings(EPD_CLOCK_HZ, MSBFIRST, SPI_MODE0));
    digitalWrite(EPD_DC, isData ? HIGH : LOW);
    digitalWrite(EPD_CS, LOW);
    for (size_t i = 0; i < count; i++) SPI.transfer(bytes[i]);
    digitalWrite(EPD_CS, HIGH);
    SPI.endTransaction();
    yield();
}

// The panel answers on its one data line, so the SPI hardware lets go of the pins meanwhile.
static void epdRead(void *, size_t count) {
    SPI.end();
    pinMode(MOSI, INPUT);
    pinMode(SCK, OUTPUT);
    digitalWrite(SCK, LOW);
    digitalWrite(EPD_DC, HIGH);
    digitalWrite(EPD_CS, LOW);
    while (count-- > 0) {
        uint8_t value = 0;
        for (uint8_t i = 0; i < 8; i++) {
            delayMicroseconds(2);
            digitalWrite(SCK, HIGH);
            value = value << 1 | (digitalRead(MOSI) == HIGH);
            delayMicroseconds(2);
            digitalWrite(SCK, LOW);
        }
        Serial.print(F("Read 0x"));
        Serial.println(value, HEX);
    }
    digitalWrite(EPD_CS, HIGH);
    SPI.begin();
}

static void epdSetReset(void *, bool high) { digitalWrite(EPD_RST, high ? HIGH : LOW); }
static bool epdBusyIsHigh(void *) { return digitalRead(EPD_BUSY) == HIGH; }
static void epdDelay(void *, uint16_t ms) { delay(ms); }

void setup() {
    Serial.begin(115200);
    pinMode(EPD_CS, OUTPUT);
    digitalWrite(EPD_CS, HIGH);
    // Set before and after pinMode, since cores differ, so that RST gets no stray pulse.
    digitalWrite(EPD_RST, HIGH);
    pinMode(EPD_RST, OUTPUT);
    digitalWrite(EPD_RST, HIGH);
    pinMode(EPD_DC, OUTPUT);
    pinMode(EPD_BUSY, INPUT);
    SPI.begin();
    delay(20); // Some modules switch the panel's power on with RST.

    const inkwire_bus bus = {epdWrite, epdSetReset, epdBusyIsHigh, epdDelay, epdRead, NULL};
    if (@name@_play(&bus)) {
        Serial.println(F("Done."));
    } else {
        Serial.println(F("BUSY never ended. Check its wire, the ribbon cable and the choice of panel."));
    }
}

void loop() {}

@stream@