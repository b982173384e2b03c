// Packs the firmware's ELF file as a UF2 for the RP2040's boot ROM: node elf-to-uf2.mjs IN OUT
import { readFileSync, writeFileSync } from "node:fs";

const FLASH_START = 0x1000_0000;
const PAGE = 256;
const PT_LOAD = 1;
const HAS_FAMILY = 0x2000;
const RP2040_FAMILY = 0xe48b_ff56;

/** The flash's content, in whole pages with no gaps, as the boot ROM wants it. */
function flashImage(elf) {
  const [table, entrySize, count] = [elf.readUInt32LE(28), elf.readUInt16LE(42), elf.readUInt16LE(44)];
  const segments = Array.from({ length: count }, (_, index) => {
    const field = (offset) => elf.readUInt32LE(table + index * entrySize + offset);
    return {
      type: field(0),
      at: field(12) - FLASH_START,
      bytes: elf.subarray(field(4), field(4) + field(16)),
    };
  }).filter(({ type, bytes }) => type === PT_LOAD && bytes.length > 0);
  const end = Math.max(...segments.map(({ at, bytes }) => at + bytes.length));
  const image = Buffer.alloc(Math.ceil(end / PAGE) * PAGE);
  for (const { at, bytes } of segments) image.set(bytes, at);
  return image;
}

function uf2(image) {
  const count = image.length / PAGE;
  const blocks = Array.from({ length: count }, (_, index) => {
    const block = Buffer.alloc(512);
    const header = [
      0x0a32_4655,
      0x9e5d_5157,
      HAS_FAMILY,
      FLASH_START + index * PAGE,
      PAGE,
      index,
      count,
      RP2040_FAMILY,
    ];
    for (const [place, word] of header.entries()) block.writeUInt32LE(word, place * 4);
    image.copy(block, 32, index * PAGE, (index + 1) * PAGE);
    block.writeUInt32LE(0x0ab1_6f30, 508);
    return block;
  });
  return Buffer.concat(blocks);
}

const [input, output] = process.argv.slice(2);
const image = flashImage(readFileSync(input));
writeFileSync(output, uf2(image));
console.log(`${output}: ${image.length} bytes of flash`);
