# A module for MicroPython and CPython. SPI is mode 0, at up to @clock_hz@ Hz.
#
# @summary@
#
# MicroPython, on a Waveshare Pico-ePaper board:
#
#     from machine import Pin, SPI
#     spi = SPI(1, @clock_hz@, sck=Pin(10), mosi=Pin(11))
#     cs, dc, rst = (Pin(number, Pin.OUT, value=1) for number in (9, 8, 12))
#     play(spi.write, dc.value, rst.value, Pin(13, Pin.IN).value, cs.value)
#
# CPython, on a Raspberry Pi with a Waveshare HAT:
#
#     import gpiozero, spidev
#     spi = spidev.SpiDev(0, 0)
#     spi.max_speed_hz = @clock_hz@
#     dc, rst, power = (gpiozero.OutputDevice(number, initial_value=True) for number in (25, 17, 18))
#     busy = gpiozero.InputDevice(24)
#     level = lambda pin: lambda high: setattr(pin, "value", high)
#     play(spi.writebytes2, level(dc), level(rst), lambda: busy.value)
#
# If MicroPython runs out of memory on import, compile this file with mpy-cross, or freeze it.

import time

BUSY_LEVEL = @busy_level@  # The level of BUSY while the controller is busy.
BUSY_TIMEOUT_MS = @busy_timeout_ms@
BURST = @burst@  # The most bytes with one pulse of CS.

RESET, WAIT, COMMAND, DATA, FILL, READ, DELAY = range(7)


def play(write, dc, rst, busy, cs=None, read=None, sleep_ms=None):
    """Plays the stream, and returns the bytes that it read.

    write(bytes) sends; dc(level), rst(level) and cs(level) set pins; busy() returns that pin's level.
    Leave cs out if write() drives it. read(count) returns bytes from the panel's one data line;
    without it, reads are left out. If BUSY times out, resets the panel and raises OSError.
    """
    cs = cs or (lambda level: None)
    sleep_ms = sleep_ms or (lambda ms: time.sleep(ms / 1000))
    answers = bytearray()

    def transfer(dc_level, action, argument):
        dc(dc_level)
        cs(0)
        try:
            return action(argument)
        finally:
            cs(1)

    def reset():
        rst(0)
        sleep_ms(@reset_low_ms@)
        rst(1)
        sleep_ms(@reset_recovery_ms@)

    def wait():
        sleep_ms(@wait_settle_ms@)  # Some controllers raise BUSY late.
        for _ in range(BUSY_TIMEOUT_MS):
            if bool(busy()) != bool(BUSY_LEVEL):
                return
            sleep_ms(1)
        reset()  # Stops the booster.
        raise OSError("BUSY never ended. Check its wire, the ribbon cable and the choice of panel.")

    for step in STREAM:
        op = step[0]
        if op == RESET:
            reset()
        elif op == WAIT:
            wait()
        elif op == DELAY:
            sleep_ms(step[1])
        elif op == COMMAND:
            transfer(0, write, bytes([step[1]]))
        elif op == DATA:
            for done in range(0, len(step[1]), BURST):
                transfer(1, write, step[1][done : done + BURST])
        elif op == FILL:
            burst = bytes([step[1]]) * BURST
            for done in range(0, step[2], BURST):
                transfer(1, write, burst[: step[2] - done])
        elif op == READ and read:
            answers.extend(bytes(transfer(1, read, step[1])))
    return bytes(answers)


STREAM = (
@table@)
