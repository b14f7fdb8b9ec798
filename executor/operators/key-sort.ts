import { type Comparator, compareKeys } from '../../common/keys/order.ts';

/** Below this many keys, counting digits costs more than comparing. */
const RADIX_THRESHOLD = 24;

/**
 * The positions of `keys` in sorted order; equal keys keep theirs. Numbers and strings in the
 * default order go through a radix sort, which visits each key once for 32 of its bits, where a
 * comparison sort would miss the cache twice for each of its log n rounds.
 */
export function sortedPositions(
  keys: unknown[],
  compare: Comparator<unknown>,
  ascending: boolean,
): ArrayLike<number> {
  if (compare === compareKeys) {
    if (keys.every((key) => typeof key === 'number'))
      return radixSort(keys, numberWords, ascending);
    if (keys.every((key) => typeof key === 'string'))
      return radixSort(keys, stringWords, ascending);
  }
  const sign = ascending ? 1 : -1;
  return keys.map((_, position) => position).sort((a, b) => sign * compare(keys[a], keys[b]));
}

/** A stretch of the order whose keys are equal before `offset`. */
interface Range {
  start: number;
  end: number;
  offset: number;
}

/**
 * Fills `words` over the range with the next bits of each key, as numbers that sort as the keys
 * do. Returns the offset to go on from, or `undefined` if no key has more.
 */
type WordReader<K> = (
  keys: K[],
  order: Uint32Array,
  words: Uint32Array,
  range: Range,
) => number | undefined;

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

const numberWords: WordReader<number> = (keys, order, words, { start, end, offset }) => {
  if (offset === 0 && keys.every((key) => (key | 0) === key)) {
    for (let i = start; i < end; i++) words[i] = keys[order[i]!]! ^ 0x80000000;
    return undefined;
  }
  for (let i = start; i < end; i++) {
    const key = keys[order[i]!]!;
    double[0] = key + 0; // Turns -0 into 0.
    const negative = halves[1]! >> 31;
    const word = offset === 0 ? halves[1]! ^ (negative | 0x80000000) : halves[0]! ^ negative;
    words[i] = Number.isNaN(key) ? 0xffffffff : word;
  }
  return offset === 0 ? 1 : undefined;
};

/** A unit counts as its code plus one, which leaves 0 for the end of the string. */
const stringWords: WordReader<string> = (keys, order, words, { start, end, offset }) => {
  const read = (units: number): number | undefined => {
    let longest = 0;
    for (let i = start; i < end; i++) {
      const key = keys[order[i]!]!;
      let word = 0;
      for (let at = offset; at < offset + units; at++) {
        const unit = at < key.length ? key.charCodeAt(at) + 1 : 0;
        if (unit > 0xff && units > 1) return read(1);
        word = (word << 8) | unit;
      }
      words[i] = word;
      if (key.length > longest) longest = key.length;
    }
    return longest > offset + units ? offset + units : undefined;
  };
  return read(4);
};

function radixSort<K>(keys: K[], readWords: WordReader<K>, ascending: boolean): Uint32Array {
  const sorter = new WordSorter(keys.length, ascending);
  const { order, words } = sorter;
  const sign = ascending ? 1 : -1;
  const ranges: Range[] = [{ start: 0, end: keys.length, offset: 0 }];
  for (let range; (range = ranges.pop());) {
    const offset = readWords(keys, order, words, range);
    sorter.sort(range.start, range.end);
    if (offset === undefined) continue;
    for (let start = range.start, end = start; start < range.end; start = end) {
      while (end < range.end && words[end] === words[start]) end++;
      if (end - start >= RADIX_THRESHOLD) ranges.push({ start, end, offset });
      else insertionSort(keys, order, start, end, sign);
    }
  }
  return order;
}

function insertionSort(
  keys: unknown[],
  order: Uint32Array,
  start: number,
  end: number,
  sign: number,
) {
  for (let i = start + 1; i < end; i++) {
    const moving = order[i]!;
    let to = i;
    for (; to > start && sign * compareKeys(keys[order[to - 1]!], keys[moving]) > 0; to--) {
      order[to] = order[to - 1]!;
    }
    order[to] = moving;
  }
}

/** Sorts stretches of `order` and `words` together by word, a byte at a time from the lowest. */
class WordSorter {
  readonly order: Uint32Array;
  readonly words: Uint32Array;
  readonly #spareOrder: Uint32Array;
  readonly #spareWords: Uint32Array;
  readonly #next = new Uint32Array(256);
  readonly #flip: number;

  constructor(count: number, ascending: boolean) {
    this.order = new Uint32Array(count);
    for (let i = 0; i < count; i++) this.order[i] = i;
    this.words = new Uint32Array(count);
    this.#spareOrder = new Uint32Array(count);
    this.#spareWords = new Uint32Array(count);
    this.#flip = ascending ? 0 : 0xff;
  }

  sort(start: number, end: number): void {
    let { order, words } = this;
    let spareOrder = this.#spareOrder;
    let spareWords = this.#spareWords;
    const next = this.#next;
    const flip = this.#flip;
    let varying = 0;
    for (let i = start; i < end; i++) varying |= words[i]! ^ words[start]!;

    for (let shift = 0; shift < 32; shift += 8) {
      if (((varying >>> shift) & 0xff) === 0) continue;
      next.fill(0);
      for (let i = start; i < end; i++) next[((words[i]! >>> shift) & 0xff) ^ flip]!++;
      for (let digit = 0, at = start; digit < 256; digit++) {
        const count = next[digit]!;
        next[digit] = at;
        at += count;
      }
      for (let i = start; i < end; i++) {
        const to = next[((words[i]! >>> shift) & 0xff) ^ flip]!++;
        spareWords[to] = words[i]!;
        spareOrder[to] = order[i]!;
      }
      [order, spareOrder, words, spareWords] = [spareOrder, order, spareWords, words];
    }
    if (order === this.order) return;
    this.order.set(order.subarray(start, end), start);
    this.words.set(words.subarray(start, end), start);
  }
}
