// Reads a UF2 as strictly as its specification and the RP2040's boot ROM do.

export const FLASH_START = 0x1000_0000;

function check(holds: boolean, rule: string): void {
  if (!holds) throw new Error(`bad UF2: ${rule}`);
}

/** The CRC that the boot ROM asks of the second-stage loader: CRC-32/MPEG-2. */
export function bootCrc(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c1_1db7 : 0);
  }
  return crc >>> 0;
}

/** What flashing the file leaves at the start of the flash. */
export function flashImage(file: Buffer): Buffer {
  check(file.length > 0 && file.length % 512 === 0, "blocks have 512 bytes");
  const count = file.length / 512;
  const pages = Array.from({ length: count }, (_, index) => {
    const block = file.subarray(index * 512, (index + 1) * 512);
    const word = (offset: number) => block.readUInt32LE(offset);
    check(block.toString("latin1", 0, 4) === "UF2\n" && word(4) === 0x9e5d_5157, "the first magic numbers");
    check(word(508) === 0x0ab1_6f30, "the last magic number");
    check(word(8) === 0x2000 && word(28) === 0xe48b_ff56, "the family is the RP2040");
    check(word(12) === FLASH_START + index * 256 && word(16) === 256, "whole pages, with no gaps");
    check(word(20) === index && word(24) === count, "the blocks are numbered");
    return block.subarray(32, 32 + 256);
  });
  const image = Buffer.concat(pages);
  check(image.readUInt32LE(252) === bootCrc(image.subarray(0, 252)), "the second-stage loader's CRC");
  return image;
}
