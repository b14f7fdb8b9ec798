import type { Value } from '../../../common/sql/values.ts';
import { zigzag } from './bytes.ts';
import { BOUNDS, BUCKETS, type Kind, STATISTICS } from './format.ts';
import { encodeMessage } from './protobuf.ts';

type Bound = number | bigint | string;

const BOUNDED: Kind[] = [
  'tinyint',
  'smallint',
  'int',
  'bigint',
  'float',
  'double',
  'date',
  'string',
];

/**
 * JavaScript orders text as UTF-8 does, unless the bound itself has a character from the surrogates
 * up. Such a bound is left out, as is one that would bloat the footer.
 */
const SAFE_BOUND = /^[^\ud800-\uffff]{0,256}$/;

/** What is known of a column's values, in a stripe or a file. */
export class Statistics {
  readonly #kind: Kind;
  #count = 0;
  #hasNull = false;
  #least: Bound | undefined;
  #greatest: Bound | undefined;
  /** Of floating-point numbers, where it tells readers of a NaN, and of booleans. */
  #sum = 0;
  #hasNaN = false;
  storedBytes = 0;

  constructor(kind: Kind) {
    this.#kind = kind;
  }

  get hasNull(): boolean {
    return this.#hasNull;
  }

  /** The values are as they are stored, and without the nulls. */
  add(values: Value[], hasNull: boolean): void {
    this.#count += values.length;
    this.#hasNull ||= hasNull;
    if (BOUNDED.includes(this.#kind)) for (const value of values) this.#include(value as Bound);
    if (this.#kind === 'boolean' || this.#kind === 'float' || this.#kind === 'double') {
      for (const value of values) this.#sum += Number(value);
    }
  }

  merge(other: Statistics): void {
    this.#count += other.#count;
    this.#hasNull ||= other.#hasNull;
    this.#hasNaN ||= other.#hasNaN;
    this.#sum += other.#sum;
    this.storedBytes += other.storedBytes;
    for (const bound of [other.#least, other.#greatest]) {
      if (bound !== undefined) this.#include(bound);
    }
  }

  encode(): Buffer {
    return encodeMessage({
      [STATISTICS.count]: this.#count,
      [STATISTICS.hasNull]: Number(this.#hasNull),
      [STATISTICS.storedBytes]: this.storedBytes,
      ...this.#details(),
    });
  }

  #include(value: Bound): void {
    if (Number.isNaN(value)) {
      this.#hasNaN = true;
      return;
    }
    if (this.#least === undefined || value < this.#least) this.#least = value;
    if (this.#greatest === undefined || value > this.#greatest) this.#greatest = value;
  }

  #details(): Record<number, Buffer> {
    const kind = this.#kind;
    if (kind === 'boolean')
      return { [STATISTICS.buckets]: encodeMessage({ [BUCKETS.counts]: this.#sum }) };
    if (kind === 'float' || kind === 'double')
      return { [STATISTICS.double]: this.#floatingBounds() };
    if (!BOUNDED.includes(kind)) return {};
    const bounds = [this.#least, this.#greatest].filter((bound) => bound !== undefined);
    if (kind === 'string' && !bounds.every((bound) => SAFE_BOUND.test(bound as string))) return {};

    const [least, greatest] = bounds.map((bound) =>
      kind === 'string' ? bound : zigzag(BigInt(bound)),
    );
    const field = kind === 'string' || kind === 'date' ? STATISTICS[kind] : STATISTICS.integer;
    return { [field]: encodeMessage({ [BOUNDS.least]: least, [BOUNDS.greatest]: greatest }) };
  }

  /** Spark puts NaN above all else, and may answer `max` from these. */
  #floatingBounds(): Buffer {
    if (this.#count === 0) return encodeMessage({});
    return encodeMessage({
      [BOUNDS.least]: { double: Number(this.#least) },
      [BOUNDS.greatest]: { double: this.#hasNaN ? NaN : Number(this.#greatest) },
      [BOUNDS.sum]: { double: this.#sum },
    });
  }
}
