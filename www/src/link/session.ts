// The connection: carries bytes between the port and the host in the worker, and turns its events into state.

import { batch, computed, effect } from "@preact/signals";
import { proxy } from "comlink";
import type { Consent, LinkEvent, LinkSettings, Receipt } from "inkwire";
import { touch } from "../editor/touch.ts";
import { sentence } from "../state/notices.ts";
import { panel } from "../state/settings.ts";
import { type CurrentStream, settledStream } from "../state/stream.ts";
import { count } from "../ui/format.ts";
import { keepOnGlass } from "../workbench/actions.ts";
import type { Update } from "./calls.ts";
import { OpenPort, returnOf } from "./serial.ts";
import { bench, core, coreLosses } from "./settings.ts";
import * as state from "./state.ts";

const NO_CONSENT: Consent = { despiteErrors: false, typed: "" };

interface Connection {
  port?: OpenPort;
  /** Resolves `connect`. */
  settle(isConnected: boolean): void;
  /** Runs once the connection has ended. */
  afterwards?: () => void;
  /** The last stream that this connection has put on the glass. */
  lastSent?: string;
  /** A job's message has already said why the connection is ending. */
  isExplained?: boolean;
}

interface Job {
  /** What is being sent. A panel report has none. */
  stream?: CurrentStream;
  isPreparing?: boolean;
  startedAt: number;
  end(): void;
}

let connection: Connection | undefined;
/** Resolves when the last port has closed, since none may be opened again before. */
let closing: Promise<unknown> = Promise.resolve();
let awaitedReturn: AbortController | undefined;
let job: Job | undefined;

function fail(error: unknown): void {
  state.showOutcome(sentence(error), "error");
}

/** The virtual panel has a wiring of its own. */
function linkSettings(): LinkSettings {
  return state.virtualPanel.value ? { ...bench.value, pins: [] } : bench.value;
}

/** Connects to a port that the user has chosen, or with none to the virtual bridge. Tells whether a bridge answered. */
export function connect(chosen?: SerialPort): Promise<boolean> {
  disconnect();
  batch(() => {
    state.outcome.value = null;
    state.connecting.value = true;
    state.reportRows.value = state.receipt.value = null;
    state.virtualPanel.value = chosen ? null : panel.peek();
    if (!chosen) state.cardIsOpen.value = true;
  });
  return new Promise((settle) => {
    const current: Connection = { settle };
    connection = current;
    open(current, chosen).catch((error) => {
      if (connection !== current) return;
      disconnect();
      fail(error);
    });
  });
}

async function open(current: Connection, chosen: SerialPort | undefined): Promise<void> {
  const { baud } = bench.peek();
  if (chosen) {
    const listener = {
      received: (bytes: Uint8Array) => void core.call.receive(bytes).catch(fail),
      lost() {
        if (connection !== current) return;
        const wasJobCut = job !== undefined;
        current.afterwards = () => void reconnectOnReturn(chosen, wasJobCut).catch(fail);
        core.call.unplugged().catch(fail);
      },
    };
    const opening = closing.then(() => OpenPort.open(chosen, baud, listener));
    // If the user has moved on meanwhile, the port is closed before any other is opened.
    closing = opening
      .then((port) => (connection === current ? undefined : port.close()))
      .catch(() => undefined);
    current.port = await opening;
  }
  if (connection !== current) return;
  const listener = proxy((update: Update) => connection === current && onUpdate(current, update));
  await core.call.connect(baud, state.virtualPanel.peek()?.source ?? null, listener);
}

/** A board whose reset button is pressed leaves USB and comes back. */
async function reconnectOnReturn(lost: SerialPort, wasJobCut: boolean): Promise<void> {
  awaitedReturn = new AbortController();
  const port = await returnOf(lost, awaitedReturn.signal);
  if (!port) return;
  // Why a job stopped still matters after the board is back.
  const outcome = state.outcome.peek();
  if ((await connect(port)) && wasJobCut) state.outcome.value ??= outcome;
}

export function disconnect(): void {
  awaitedReturn?.abort();
  const ended = connection;
  if (!ended) return;
  connection = undefined;
  closing = Promise.all([closing, ended.port?.close()]);
  core.call.disconnect().catch(fail);
  endJob();
  batch(() => {
    state.bridge.value = state.held.value = state.virtualPanel.value = state.virtualPicture.value = null;
    state.connecting.value = false;
    state.extras.value = state.NO_EXTRAS;
  });
  ended.settle(false);
  ended.afterwards?.();
}

function onUpdate(current: Connection, { output, events, progress, light }: Update): void {
  if (output.length) current.port?.write(output);
  batch(() => {
    if (progress) state.progress.value = progress;
    state.virtualLight.value = light;
    current.isExplained = false;
    for (const event of events) onEvent(current, event);
  });
}

function onEvent(current: Connection, event: LinkEvent): void {
  switch (event.kind) {
    case "connected":
      state.bridge.value = event.bridge;
      state.connecting.value = false;
      showVirtualPicture();
      current.settle(true);
      break;
    case "sent":
      onSent(current, event.receipt);
      break;
    case "reported":
      state.reportRows.value = event.rows;
      endJob();
      break;
    case "stopped":
      state.showOutcome(`${sentence(event.cause)} ${event.aftermath}`, event.cancelled ? "info" : "error");
      current.isExplained = true;
      endJob();
      break;
    case "touch":
      touch(event.phase, event.x, event.y);
      break;
    case "extrasStopped":
      state.extras.value = state.NO_EXTRAS;
      fail(event.cause);
      break;
    case "closed":
      if (!current.isExplained) fail(event.cause);
      disconnect();
      break;
  }
}

function onSent(current: Connection, receipt: Receipt): void {
  if (!job?.stream) return;
  const { stream, startedAt } = job;
  const seconds = ((performance.now() - startedAt) / 1000).toFixed(1);
  const done = `Sent ${count(receipt.panelBytes)} bytes in ${seconds} s.`;
  const followsOn = [stream.text, stream.earlier.at(-1)].includes(current.lastSent ?? "");
  if (stream.mode === "partial" && !followsOn) {
    const advice =
      "It builds on a picture that was not sent here. If the panel looks wrong, send a full refresh.";
    state.showOutcome(`${done} ${advice}`, "warning");
  } else state.showOutcome(done, "success");
  state.receipt.value = receipt;
  current.lastSent = stream.text;
  endJob();
  keepOnGlass(stream);
}

function showVirtualPicture(): void {
  const shown = state.virtualPanel.peek();
  if (!shown) return;
  core.call.virtualPicture().then((picture) => {
    if (state.virtualPanel.peek() === shown) state.virtualPicture.value = picture ?? null;
  }, fail);
}

/** Until the job ends, a lock keeps the browser from freezing the tab, and closing it asks first. */
function beginJob(): Job {
  const ended = new AbortController();
  const { signal } = ended;
  const untilEnded = new Promise((resolve) => signal.addEventListener("abort", resolve));
  void navigator.locks?.request("inkwire-send", { mode: "shared" }, () => untilEnded);
  addEventListener("beforeunload", (event) => event.preventDefault(), { signal });
  job = { startedAt: performance.now(), end: () => ended.abort() };
  batch(() => {
    state.outcome.value = state.held.value = null;
    state.progress.value = { stage: "checking", fraction: 0, text: "Preparing" };
  });
  return job;
}

function endJob(): void {
  job?.end();
  job = undefined;
  state.progress.value = null;
  showVirtualPicture();
}

function failJob(error: unknown): void {
  endJob();
  fail(error);
}

/** Sends the page's stream, or one that was held for this consent. */
export async function send(heldStream?: CurrentStream, consent = NO_CONSENT): Promise<void> {
  if (job || !state.bridge.peek()) return;
  const begun = beginJob();
  begun.isPreparing = true;
  state.cardIsOpen.value = true;
  try {
    const stream = heldStream ?? (await settledStream());
    if (job !== begun) return;
    Object.assign(begun, { stream, isPreparing: false });
    const objections = await core.call.send(stream.panel.source, stream.text, linkSettings(), consent);
    if (!objections) return;
    endJob();
    state.held.value = { stream, objections };
  } catch (error) {
    failJob(error);
  }
}

export function readReport(): void {
  if (job || !state.bridge.peek()) return;
  beginJob();
  state.reportRows.value = null;
  core.call.report(panel.peek().source, linkSettings()).catch(failJob);
}

export function cancel(): void {
  // A job that still waits for the stream has not reached the host.
  if (job?.isPreparing) endJob();
  else core.call.cancel().catch(fail);
}

export function touchVirtual(x?: number, y?: number): void {
  core.call.touchVirtual(x, y).catch(fail);
}

effect(() => {
  if (state.bridge.value)
    core.call.setExtras(panel.value.source, linkSettings(), state.extras.value).catch(fail);
});

// The virtual bridge takes the chosen panel, once no job needs the one before.
const isVirtualStale = computed(() => {
  const behind = state.virtualPanel.value;
  return behind !== null && behind.source !== panel.value.source && !state.progress.value;
});
isVirtualStale.subscribe((isStale) => isStale && queueMicrotask(() => void connect()));

coreLosses.subscribe((losses) => {
  if (losses === 0 || !connection) return;
  disconnect();
  fail("Inkwire hit a bug and lost the connection. The bridge resets the panel by itself; connect again");
});
