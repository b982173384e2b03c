// Carries out the queued requests, and guards the panel when the host is gone.
#pragma once

#include "session.h"

namespace bridge {

struct {
  uint32_t silenceMs, timeoutMs;
  uint16_t resetMs;
  bool idleHigh;
} guard;

void fail(uint8_t code, uint32_t detail) {
  deselect();
  sendFailure(failure = code, failureDetail = detail, session, runningSeq);
}

void pauseFor(uint32_t ms, bool mayAbort) {
  for (uint32_t start = micros(), gone = 0; gone < ms * 1000 && (serve() || !mayAbort);
       gone = micros() - start) {
    if (ms * 1000 - gone > 3000) nap();
  }
}

// BUSY is pulled away from the level, so that a loose wire does not pass for an idle panel.
bool waitFor(bool high, uint16_t settleMs, uint32_t timeoutMs, bool mayAbort) {
  const uint32_t start = micros();
  for (pauseFor(settleMs, mayAbort); busyIsHigh(high ? PULL_DOWN_MODE : INPUT_PULLUP) != high; nap()) {
    if (micros() - start >= timeoutMs * 1000 || (!serve() && mayAbort)) return false;
  }
  return true;
}

void pulseReset(uint16_t lowMs) {
  setLevel(Reset, false);
  pauseFor(lowMs, false);
  setLevel(Reset, true);
}

// Sends literal bytes, or with none a copy from so far back, through the history.
bool emit(const uint8_t *literals, uint16_t distance, uint16_t count) {
  while (count) {
    uint8_t slice[16], size = 0;
    for (; count && size < sizeof slice; count--, historyEnd++) {
      history[historyEnd % HISTORY] = slice[size++] =
          literals ? *literals++ : history[(uint16_t)(historyEnd - distance) % HISTORY];
      if (historySize < HISTORY) historySize++;
    }
    spiWrite(true, slice, size);
    if (!serve()) return false;
  }
  return true;
}

uint16_t takeCount(const uint8_t *&at, uint8_t count, uint8_t escape) {
  if (count < escape) return count;
  const uint8_t first = *at++;
  return escape + (first < 0x80 ? first : (uint16_t)(first & 0x7F) << 8 | *at++);
}

// It runs once to check and once to send. A token that is cut short is read on into the slot's spare bytes,
// then refused.
bool unpack(const uint8_t *at, const uint8_t *end, bool send) {
  uint32_t known = historySize;
  for (uint16_t remembered = 1; at < end;) {
    const uint8_t head = *at++, source = head >> 6;
    const uint16_t literals = takeCount(at, head >> 4 & 3, 3), copy = takeCount(at, head & 15, 15);
    if (at > end) return false;
    if (source == 3) remembered = get16(at);
    const uint16_t distance = source == 1 ? 1 : source == 2 ? *at : remembered;
    if (source > 1) at += source - 1;
    if (at > end || literals > (uint16_t)(end - at)) return false;
    if (copy && (distance == 0 || distance > HISTORY || distance > known + literals)) return false;
    if (send && !(emit(at, 0, literals) && emit(nullptr, distance, copy))) return false;
    at += literals;
    known += (uint32_t)literals + copy;
  }
  return true;
}

void configure(const uint8_t *body, uint16_t size) {
  uint8_t wanted[RoleCount];
  for (uint8_t role = 0; role < RoleCount; role++) {
    const uint8_t pin = wanted[role] = 9u + role < size ? body[9 + role] : NO_PIN;
    const bool required = role <= Busy && !(role == DataCommand && (body[0] & 1));
    if (pin == NO_PIN ? required : !canUse(role, pin) || memchr(wanted, pin, role)) return fail(BadPin, role);
  }
  for (uint8_t role = 0; role < RoleCount; role++) {
    if (pins[role] == wanted[role] || pins[role] == NO_PIN) continue;
    if (role == Pwm) analogWrite(pins[role], 0);
    pinMode(pins[role], INPUT);
  }
  for (uint8_t role = RoleCount; role--;) {  // the supply before the signals, chip select before the clock
    if (pins[role] == wanted[role] || (pins[role] = wanted[role]) == NO_PIN) continue;
    if (role == Busy || role == Sda || role == Scl) release(role);
    else drive(role, role == Select || role == Reset || role == Power || role == I2cReset);
  }
  busyMode = OUTPUT;  // no pull is known to have settled
  threeWire = body[0] & 1;
  selectEachByte = body[0] & 2;
  writeTicks = halfPeriodTicks(get32(body + 1));
  readTicks = halfPeriodTicks(get32(body + 5));
}

bool isWellFormed(uint8_t kind, const uint8_t *body, uint16_t size) {
  switch (kind) {
    case Configure:
      for (uint16_t i = 9 + RoleCount; i < size; i++)
        if (body[i] != NO_PIN) return false;
      return size >= 9 && body[0] < 4 && get32(body + 1) >= MIN_HZ && get32(body + 5) >= MIN_HZ;
    case Guard:
      return size == 0 || (size == 11 && get32(body) > 0 && get32(body) <= MAX_MS && body[4] < 2 &&
                           get32(body + 5) <= MAX_MS);
    case ResetPulse: return size == 4;
    case Command: return size >= 1;
    case PackedData: return unpack(body, body + size, false);
    case Read: return size == 2 && get16(body) <= MAX_BODY;
    case Wait: return size == 7 && body[0] < 2 && get32(body + 3) <= MAX_MS;
    case Delay: return size == 4 && get32(body) <= MAX_MS;
    case Sense: return size == 0;
    case I2c: return size >= 2 && size <= 2 + MAX_I2C && body[0] < 0x80 && body[1] <= MAX_I2C;
    case SetPwm: return size == 2;
    case Switch: return size == 2 && (body[0] == Power || body[0] == I2cReset) && body[1] < 2;
    default: return true;
  }
}

uint8_t roleNeeded(uint8_t kind, const uint8_t *body) {
  switch (kind) {
    case Switch: return body[0];
    case SetPwm: return Pwm;
    case I2c: return pins[Sda] == NO_PIN ? Sda : Scl;
    default: return Data;
  }
}

void run(Slot &slot) {
  uint8_t *const body = slot.frame + HEADER;
  const uint8_t kind = slot.frame[0];
  const uint16_t size = slot.bodySize;
  if (kind > Switch) return fail(Unsupported, kind);
  if (!isWellFormed(kind, body, size)) return fail(Malformed, kind);
  if (kind != Configure && kind != Delay && (kind != Guard || size)) {
    const uint8_t needed = roleNeeded(kind, body);
    if (pins[Data] == NO_PIN) return fail(NotConfigured, 0);
    if (pins[needed] == NO_PIN) return fail(BadPin, needed);
  }
  if (kind != PlainData && kind != PackedData && kind != Read) deselect();

  uint8_t answer = Done;
  uint16_t answerSize = 0;
  switch (kind) {
    case Configure: configure(body, size); break;
    case Guard: guard = {size ? get32(body) : 0, get32(body + 5), get16(body + 9), body[4] != 0}; break;
    case ResetPulse:
      pulseReset(get16(body));
      pauseFor(get16(body + 2), true);
      break;
    case Command:
      spiWrite(false, body, 1);
      historySize = 0;
      emit(body + 1, 0, size - 1);
      break;
    case PlainData: emit(body, 0, size); break;
    case PackedData: unpack(body, body + size, true); break;
    case Delay: pauseFor(get32(body), true); break;
    case SetPwm: analogWrite(pins[Pwm], body[1]); break;
    case Switch: setLevel(body[0], body[1]); break;
    case Read:
      answer = Bytes, answerSize = get16(body);
      for (uint16_t i = 0; i < answerSize && serve(); i++) body[i] = spiRead();
      break;
    case Wait: {
      const uint32_t start = micros(), timeoutMs = get32(body + 3);
      const bool reached = waitFor(body[0], get16(body + 1), timeoutMs, true);
      if (aborted) return;
      if (!reached) return fail(BusyTimeout, timeoutMs);
      answer = Waited, answerSize = 4;
      put(body, (uint32_t)(micros() - start), 4);
      break;
    }
    case Sense:
      answer = Level, answerSize = 1;
      body[0] = !busyIsHigh(INPUT_PULLUP) ? 0 : PULL_DOWN_MODE == INPUT || busyIsHigh(PULL_DOWN_MODE) ? 1 : 2;
      break;
    case I2c:
      answer = Bytes, answerSize = body[1];
      if (!i2cTransfer(body[0], body + 2, size - 2, body, body[1])) answer = NoAck, answerSize = 0;
      break;
  }
  if (aborted || failure) return;
  slot.frame[0] = answer;
  slot.bodySize = answerSize;
  sendAnswer(runningSeq++);
}

// The host is gone. A reset stops the panel's booster, but must not cut a refresh short.
void rescue() {
  if (failure) fail(failure, failureDetail);
  else fail(HostSilent, guard.silenceMs);
  guard.silenceMs = 0;
  waitFor(guard.idleHigh, 10, guard.timeoutMs, false);
  pulseReset(guard.resetMs);
  pauseFor(10, false);
}

void step() {
  serve();
  aborted = false;
  if (!failure && runningSeq != nextSeq) {
    run(slotOf(runningSeq));
    lastActivity = micros();
  } else if (guard.silenceMs && micros() - lastActivity >= guard.silenceMs * 1000) {
    rescue();
  }
}

}  // namespace bridge
