// All that differs between boards. Their usual pins are clock, data, select, D/C, RST and BUSY.
#pragma once

#include <Arduino.h>
#if defined(ESP32) && __has_include(<driver/gpio.h>)
#include <driver/gpio.h>
#endif

namespace bridge {

enum Role : uint8_t {
  Clock,
  Data,
  Select,
  DataCommand,
  Reset,
  Busy,
  Power,
  Sda,
  Scl,
  I2cReset,
  Pwm,
  RoleCount
};
const uint8_t NO_PIN = 0xFF;

#if defined(ESP32)
const char OWN_NAME[] = "ESP32";
const uint8_t USUAL_PINS[] = {13, 14, 15, 27, 26, 25};  // Waveshare's driver board
const uint8_t PULL_DOWN_MODE = INPUT_PULLDOWN;
bool canUse(uint8_t role, uint8_t pin) {
  // These go to the flash.
#if defined(CONFIG_IDF_TARGET_ESP32)
  if (pin >= 6 && pin <= 11) return false;
#elif defined(CONFIG_IDF_TARGET_ESP32S2) || defined(CONFIG_IDF_TARGET_ESP32S3)
  if (pin >= 26 && pin <= 32) return false;
#elif defined(CONFIG_IDF_TARGET_ESP32C3)
  if (pin >= 11 && pin <= 17) return false;
#endif
  return pin < SOC_GPIO_PIN_COUNT && pin != TX && pin != RX &&
         (role == Busy ? digitalPinIsValid(pin) : digitalPinCanOutput(pin));
}
#elif defined(ESP8266)
const char OWN_NAME[] = "ESP8266";
const uint8_t USUAL_PINS[] = {14, 13, 15, 4, 2, 5};  // Waveshare's driver board
const uint8_t PULL_DOWN_MODE = INPUT;
bool canUse(uint8_t role, uint8_t pin) {
  if (pin == 16) return role != Data && role != Busy && role != Sda && role != Scl;  // it has no pull-up
  return pin == 0 || pin == 2 || pin == 4 || pin == 5 || (pin >= 12 && pin <= 15);
}
#elif defined(__AVR__)
const char OWN_NAME[] = "Uno";
const uint8_t USUAL_PINS[] = {13, 11, 10, 9, 8, 7};
const uint8_t PULL_DOWN_MODE = INPUT;
bool canUse(uint8_t role, uint8_t pin) {
  return pin >= 2 && pin < NUM_DIGITAL_PINS && (role != Pwm || digitalPinHasPWM(pin));
}
#else
#error "This sketch is for ESP32, ESP8266 and AVR boards. For an RP2040, use the UF2."
#endif

#ifdef __AVR__
const uint16_t MAX_BODY = 128, HISTORY = 512;
const uint8_t WINDOW = 4;
typedef uint8_t PortBits;
// Ticks are microseconds. With no pause the clock stays under 1 MHz.
uint16_t halfPeriodTicks(uint32_t hz) { return hz >= 1000000 ? 0 : 500000 / hz + 1; }
inline __attribute__((always_inline)) void spin(uint16_t ticks) {
  if (ticks) delayMicroseconds(ticks);
}
void nap() {}
#else
const uint16_t MAX_BODY = 512, HISTORY = 4096;
const uint8_t WINDOW = 8;
typedef uint32_t PortBits;
// Ticks are processor cycles.
uint16_t halfPeriodTicks(uint32_t hz) { return ESP.getCpuFreqMHz() * 500000UL / hz + 1; }
inline void spin(uint16_t ticks) {
  for (uint32_t start = ESP.getCycleCount(); ESP.getCycleCount() - start < ticks;) {
  }
}
// Lets the system's tasks feed its watchdog.
void nap() {
  if (!Serial.available()) delay(1);
}
#endif

}  // namespace bridge
