import { randomIntegers, randomSequence, scramble, zipfRank } from './random.ts';

/** A seeded text file, defined line by line. */
export interface Dataset {
  /** Names the cached file: change it whenever the content changes. */
  name: string;
  lines: number;
  line(index: number): string;
}

const POOL_SIZE = 2 ** 20;
const poolLetter = randomIntegers(1, 26);
const poolOffset = randomIntegers(2, POOL_SIZE - 100);
let pool: string | undefined;

/** Up to 100 random letters, which a shuffle's compression cannot make vanish. */
function letters(position: number, length: number): string {
  pool ??= Buffer.from(Array.from({ length: POOL_SIZE }, (_, i) => 97 + poolLetter(i))).toString();
  const offset = poolOffset(position);
  return pool.slice(offset, offset + length);
}

/** Seven characters that no other index has, in no particular order. */
function uniqueCode(index: number): string {
  return scramble(index).toString(36).padStart(7, '0');
}

/** Fills a line to 100 bytes, its line break included. */
function padded(start: string, position: number): string {
  return start + letters(position, 99 - start.length);
}

function series(length: number, item: (index: number) => string | number): string {
  let text = `${item(0)}`;
  for (let index = 1; index < length; index++) text += ` ${item(index)}`;
  return text;
}

/** Distinct words, the common ones shorter than the rare ones as in a natural language. */
function vocabulary(size: number): string[] {
  const words = new Set<string>();
  for (let draw = 0; words.size < size; draw++) {
    words.add(letters(draw, 2 + Math.floor(Math.log10(words.size + 1)) + (draw % 4)));
  }
  return [...words];
}

/** Lines of twelve words, drawn by Zipf's law from a million. */
export function prose(lines: number): Dataset {
  const random = randomSequence(3);
  let words: string[] | undefined;
  const word = (position: number) => {
    words ??= vocabulary(1_000_000);
    return words[zipfRank(random(position), words.length)]!;
  };
  return { name: 'prose', lines, line: (index) => series(12, (i) => word(index * 12 + i)) };
}

/** One 67-character key a line. Each comes once in either half, so no map task can combine it. */
export function repeatedKeys(keys: number): Dataset {
  const line = (index: number) => letters(index % keys, 60) + uniqueCode(index % keys);
  return { name: 'repeated-keys', lines: 2 * keys, line };
}

/** 100-byte records: a unique ten-character key, the line's index in nine digits, and filler. */
export function sortRecords(lines: number): Dataset {
  const key = (index: number) => letters(~index, 3) + uniqueCode(index);
  const line = (index: number) => padded(key(index) + String(index).padStart(9, '0'), index);
  return { name: 'sort-records', lines, line };
}

/** 100-byte customers (`id rate name`) and four times as many orders (`customer amount note`). */
export function sales(customerCount: number) {
  const rate = randomIntegers(4, 100);
  const amount = randomIntegers(5, 1000);
  const buyer = randomIntegers(6, customerCount);
  const customers: Dataset = {
    name: 'customers',
    lines: customerCount,
    line: (id) => padded(`${id} ${rate(id)} `, id),
  };
  const orders: Dataset = {
    name: 'orders',
    lines: 4 * customerCount,
    line: (index) => padded(`${buyer(index)} ${amount(index)} `, ~index),
  };
  const charge = (order: number) => amount(order) * rate(buyer(order));
  return { customers, orders, charge };
}

/** Links (`from to`) in no order, ten a page on average, with a few pages drawing many. */
export function links(pages: number): Dataset {
  const source = randomIntegers(7, pages);
  const random = randomSequence(8);
  const line = (index: number) => `${source(index)} ${Math.floor(pages * random(index) ** 3)}`;
  return { name: 'links', lines: 10 * pages, line };
}

/** Points of ten coordinates, scattered round ten centres. */
export function points(lines: number): Dataset {
  const cluster = randomIntegers(9, 10);
  const centre = randomIntegers(10, 100_000);
  const noise = randomIntegers(11, 60_000);
  const coordinate = (index: number, axis: number) =>
    (centre(cluster(index) * 10 + axis) + noise(index * 10 + axis)) / 1000;
  return { name: 'points', lines, line: (index) => series(10, (axis) => coordinate(index, axis)) };
}

/** CSV of about 100 bytes a line, with a header, twelve regions, some blanks and some quoted commas. */
export function shipments(lines: number): Dataset {
  const random = randomSequence(12);
  const firstSecond = Date.UTC(2024, 0) / 1000;
  const line = (index: number) => {
    if (index === 0) return 'id,region,placed,customer,product,quantity,price,weight,paid,note';
    const draw = (column: number, bound: number) => Math.floor(random(index * 10 + column) * bound);
    const placed = new Date((firstSecond + draw(0, 366 * 86_400)) * 1000).toISOString();
    const note = letters(index, 10 + draw(1, 30));
    return [
      index,
      `region-${draw(2, 12)}`,
      `${placed.slice(0, 10)} ${placed.slice(11, 19)}`,
      draw(3, 1_000_000),
      letters(draw(4, 5000), 8),
      index % 50 === 0 ? '' : 1 + draw(5, 20),
      (draw(6, 100_000) / 100).toFixed(2),
      draw(7, 50_000) / 1000,
      draw(8, 10) > 0,
      index % 10 === 0 ? `"${note}, fragile"` : note,
    ].join(',');
  };
  return { name: 'shipments', lines, line };
}
