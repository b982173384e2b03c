#!/usr/bin/env bash
# Builds the RP2040 bridge into target/firmware. With --tests, also the other bridges that tests/firmware runs.
set -euo pipefail
source "$(dirname "$0")/env.sh"

OUT=$ROOT/target/firmware
mkdir -p "$OUT"

say "Building the RP2040 firmware"
# The linker refuses more than 64 KB: see memory.x.
(cd "$ROOT/bridge/rp2040" && cargo build --quiet --release --locked --target-dir "$ROOT/target/rp2040")
node "$ROOT/bridge/rp2040/elf-to-uf2.mjs" \
  "$ROOT/target/rp2040/thumbv6m-none-eabi/release/inkwire-bridge-rp2040" "$OUT/inkwire-bridge-rp2040.uf2"

# The sketch as one file, for the page to offer. Each header follows the one that it includes.
SKETCH=$ROOT/bridge/arduino/inkwire_bridge
{
  sed '/^#include "/,$d' "$SKETCH/inkwire_bridge.ino"
  for part in boards wires session requests; do grep -v -e '^#pragma once' -e '^#include "' "$SKETCH/$part.h" && echo; done
  sed '1,/^#include "/d' "$SKETCH/inkwire_bridge.ino"
} | cat -s >"$OUT/inkwire_bridge.ino"

[ "${1:-}" = --tests ] || exit 0

say "Building the device's logic for this machine"
(cd "$ROOT" && cargo build --quiet --locked -p inkwire-bridge --example piped_chip --target-dir "$ROOT/target")
cp "$ROOT/target/debug/examples/piped_chip" "$OUT/"

say "Building the sketch's ESP branches against a stand-in for their cores"
STAND_IN=(c++ -std=gnu++11 -Wall -Wextra -Werror -I"$ROOT/tests/firmware/harness" -x c++ "$OUT/inkwire_bridge.ino")
"${STAND_IN[@]}" -DESP8266 -fsyntax-only
"${STAND_IN[@]}" -DESP32 -O1 -o "$OUT/esp32-stand-in"

# Debian's arduino-core-avr, or what the Arduino IDE installs on Linux or macOS.
for ARDUINO_AVR in "${ARDUINO_AVR:-}" /usr/share/arduino/hardware/arduino/avr \
  "$HOME"/{.arduino15,Library/Arduino15}/packages/arduino/hardware/avr/*; do
  if [ -d "$ARDUINO_AVR/cores/arduino" ]; then break; fi
done
if ! have avr-g++ || [ ! -d "$ARDUINO_AVR/cores/arduino" ]; then
  die "the sketch's tests need avr-gcc, and Arduino's AVR core (set ARDUINO_AVR to its folder)"
fi

say "Building the sketch for an Uno"
CORE=$ARDUINO_AVR/cores/arduino
# The flags of the core's platform.txt.
AVR_FLAGS=(-mmcu=atmega328p -DF_CPU=16000000L -DARDUINO=10819 -DARDUINO_ARCH_AVR -Os -flto -ffunction-sections
  -fdata-sections -I"$CORE" -I"$ARDUINO_AVR/variants/standard")
AVR_CXX=(avr-g++ "${AVR_FLAGS[@]}" -std=gnu++11 -fno-exceptions -fno-threadsafe-statics)
mkdir -p "$ROOT/target/avr"
cd "$ROOT/target/avr"
avr-gcc "${AVR_FLAGS[@]}" -w -c "$CORE"/{hooks,wiring,wiring_analog,wiring_digital}.c
"${AVR_CXX[@]}" -w -fpermissive -c "$CORE"/{abi,HardwareSerial,HardwareSerial0,main,Print,Stream}.cpp
"${AVR_CXX[@]}" -Wall -Wextra -Werror -x c++ -c "$OUT/inkwire_bridge.ino" -o sketch.o
avr-gcc "${AVR_FLAGS[@]}" -Wl,--gc-sections ./*.o -o sketch.elf
avr-objcopy -O binary -R .eeprom sketch.elf "$OUT/inkwire-bridge-uno.bin"
avr-size sketch.elf
