import type { BitWriter } from './bits.ts';
import { burrowsWheeler } from './block-sort.ts';
import {
  BLOCK_MARK,
  GROUP_SYMBOLS,
  inCodeOrder,
  MAX_CODE_BITS,
  MAX_CODES,
  moveToFront,
} from './format.ts';

const REFINEMENTS = 4;

/** Move-to-front, with runs of zeros counted, and the end symbol. */
function symbolsOf(column: Uint8Array, used: Uint8Array): Uint16Array {
  const recent = used.slice();
  const symbols = new Uint16Array(column.length + 1);
  let count = 0;
  for (let index = 0; index < column.length;) {
    let run = 0;
    for (; index < column.length && column[index] === recent[0]; index++) run++;
    for (; run > 0; run = (run - 1) >>> 1) symbols[count++] = (run - 1) & 1;
    if (index === column.length) break;
    const byte = column[index++];
    let rank = 1;
    while (recent[rank] !== byte) rank++;
    moveToFront(recent, rank);
    symbols[count++] = rank + 1;
  }
  symbols[count++] = used.length + 1;
  return symbols.subarray(0, count);
}

/** Huffman code lengths. Every symbol gets a code, and weights are evened out until none is too long. */
function codeLengths(counts: Uint32Array): Uint8Array {
  for (let divisor = 1; ; divisor *= 2) {
    const lengths = new Uint8Array(counts.length);
    const trees = Array.from(counts, (count, symbol) => ({
      weight: Math.floor(count / divisor) + 1,
      symbols: [symbol],
    })).sort((a, b) => b.weight - a.weight);
    while (trees.length > 1) {
      const [a, b] = [trees.pop()!, trees.pop()!];
      const tree = { weight: a.weight + b.weight, symbols: a.symbols.concat(b.symbols) };
      for (const symbol of tree.symbols) lengths[symbol]!++;
      trees.splice(trees.findLastIndex(({ weight }) => weight > tree.weight) + 1, 0, tree);
    }
    if (Math.max(...lengths) <= MAX_CODE_BITS) return lengths;
  }
}

function bitsFor(group: Uint16Array, lengths: Uint8Array): number {
  let bits = 0;
  for (let index = 0; index < group.length; index++) bits += lengths[group[index]!]!;
  return bits;
}

/** Fits each code to its groups, then gives each group to its cheapest code, a few times over. */
function chooseCodes(groups: Uint16Array[], symbolCount: number) {
  const codeCount = Math.min(MAX_CODES, 2 + Math.floor(groups.length / 12));
  const selectors = new Uint8Array(groups.length);
  const fit = () => {
    const counts = Array.from({ length: codeCount }, () => new Uint32Array(symbolCount));
    for (const [index, group] of groups.entries()) {
      const own = counts[selectors[index]!]!;
      for (let at = 0; at < group.length; at++) own[group[at]!]!++;
    }
    return counts.map(codeLengths);
  };

  // To begin with, groups that are about as hard to compress share a code.
  const [common] = fit();
  const costs = groups.map((group) => bitsFor(group, common!));
  for (const [rank, index] of [...costs.keys()].sort((a, b) => costs[a]! - costs[b]!).entries()) {
    selectors[index] = (rank * codeCount) / groups.length;
  }
  for (let round = 1; round < REFINEMENTS; round++) {
    const codes = fit();
    for (const [index, group] of groups.entries()) {
      const bits = codes.map((lengths) => bitsFor(group, lengths));
      selectors[index] = bits.indexOf(Math.min(...bits));
    }
  }
  return { codes: fit(), selectors };
}

function canonicalCodes(lengths: Uint8Array): Uint32Array {
  const codes = new Uint32Array(lengths.length);
  let next = 0;
  for (const symbol of inCodeOrder(lengths)) {
    const padding = MAX_CODE_BITS - lengths[symbol]!;
    codes[symbol] = next >>> padding;
    next += 1 << padding;
  }
  return codes;
}

/** Writes which bytes occur, as up to 16 rows of 16 flags, and returns them. */
function writeUsedBytes(bits: BitWriter, bytes: Uint8Array): Uint8Array {
  const rows = new Uint16Array(16);
  for (let index = 0; index < bytes.length; index++) {
    rows[bytes[index]! >>> 4]! |= 0x8000 >>> (bytes[index]! & 15);
  }
  for (const row of rows) bits.write(1, Number(row !== 0));
  for (const row of rows) if (row !== 0) bits.write(16, row);
  const all = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  return all.filter((byte) => rows[byte >>> 4]! & (0x8000 >>> (byte & 15)));
}

function writeCodes(bits: BitWriter, codes: Uint8Array[], selectors: Uint8Array): void {
  bits.write(3, codes.length);
  bits.write(15, selectors.length);
  const recent = Uint8Array.from(codes.keys());
  for (const selector of selectors) {
    const rank = recent.indexOf(selector);
    moveToFront(recent, rank);
    // In unary: that many ones, then a zero.
    bits.write(rank + 1, (2 << rank) - 2);
  }
  for (const lengths of codes) {
    let current = lengths[0]!;
    bits.write(5, current);
    for (const length of lengths) {
      for (; current < length; current++) bits.write(2, 0b10);
      for (; current > length; current--) bits.write(2, 0b11);
      bits.write(1, 0);
    }
  }
}

/** Writes one block. Its runs are already shortened, and `crc` is of the bytes before that. */
export function encodeBlock(bits: BitWriter, bytes: Uint8Array, crc: number): void {
  const { column, origin } = burrowsWheeler(bytes);
  bits.write(48, BLOCK_MARK);
  bits.write(32, crc);
  bits.write(1, 0);
  bits.write(24, origin);
  const used = writeUsedBytes(bits, bytes);
  const symbols = symbolsOf(column, used);
  const groups = Array.from({ length: Math.ceil(symbols.length / GROUP_SYMBOLS) }, (_, index) =>
    symbols.subarray(index * GROUP_SYMBOLS, (index + 1) * GROUP_SYMBOLS),
  );
  const { codes, selectors } = chooseCodes(groups, used.length + 2);
  writeCodes(bits, codes, selectors);
  const words = codes.map(canonicalCodes);
  for (const [index, group] of groups.entries()) {
    const [lengths, word] = [codes[selectors[index]!]!, words[selectors[index]!]!];
    for (let at = 0; at < group.length; at++) bits.write(lengths[group[at]!]!, word[group[at]!]!);
  }
}
