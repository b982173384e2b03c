// Takes function bodies out of a wasm module, and puts them back. A body here includes its size.

const HEADER_BYTES = 8;
const CODE_SECTION = 10;

/** A body that suits any function: no locals, `unreachable`, `end`. */
export const STUB: Uint8Array = Uint8Array.of(3, 0x00, 0x00, 0x0b);

export const isStub = (body: Uint8Array): boolean => STUB.every((byte, index) => body[index] === byte);

/** An unsigned LEB128 number, and the offset after it. */
function readNumber(bytes: Uint8Array, offset: number): [value: number, end: number] {
  let value = 0;
  for (let at = offset; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    value |= (byte & 0x7f) << (7 * (at - offset));
    if (byte < 0x80) return [value, at + 1];
  }
  throw new Error("the core's file is cut short");
}

const writeNumber = (value: number): number[] =>
  value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...writeNumber(value >> 7)];

/** The offset after whatever begins with its size at `offset`. */
function endOfSized(bytes: Uint8Array, offset: number): number {
  const [size, start] = readNumber(bytes, offset);
  return start + size;
}

function bodiesIn(bytes: Uint8Array): Uint8Array[] {
  const bodies: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at = endOfSized(bytes, at)) {
    bodies.push(bytes.subarray(at, endOfSized(bytes, at)));
  }
  return bodies;
}

const totalLength = (parts: ArrayLike<number>[]): number =>
  parts.reduce((sum, { length }) => sum + length, 0);

export function replaceBodies(
  module: Uint8Array,
  replace: (body: Uint8Array, index: number) => Uint8Array,
): Uint8Array<ArrayBuffer> {
  let section = HEADER_BYTES;
  while (module[section] !== CODE_SECTION) section = endOfSized(module, section + 1);
  const end = endOfSized(module, section + 1);
  const [count, start] = readNumber(module, readNumber(module, section + 1)[1]);
  const code = [writeNumber(count), ...bodiesIn(module.subarray(start, end)).map(replace)];
  const parts = [
    module.subarray(0, section + 1),
    writeNumber(totalLength(code)),
    ...code,
    module.subarray(end),
  ];

  const joined = new Uint8Array(totalLength(parts));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** The module with its stubs replaced, in order, by the bodies that follow each other in `rest`. */
export function fillStubs(module: Uint8Array, rest: Uint8Array): Uint8Array<ArrayBuffer> {
  const bodies = bodiesIn(rest).values();
  return replaceBodies(module, (body) => (isStub(body) ? (bodies.next().value ?? STUB) : body));
}
