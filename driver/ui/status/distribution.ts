import type { Histogram } from '../api/views.ts';

/** Neighbouring buckets differ by 2%, so a value is off by 1% at most. */
const BUCKET_WIDTH = Math.log(1.02);

/** Its middle rounds to zero. As a key, a small integer is quicker than `-Infinity`. */
const BUCKET_OF_ZERO = -10_000;

/** Remembers roughly, in a few hundred buckets, any number of values that are not negative. */
export class Sketch {
  count = 0;
  min = Infinity;
  max = -Infinity;
  readonly #counts = new Map<number, number>();

  add(value: number): void {
    this.count++;
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
    const bucket = value > 0 ? Math.round(Math.log(value) / BUCKET_WIDTH) : BUCKET_OF_ZERO;
    this.#counts.set(bucket, (this.#counts.get(bucket) ?? 0) + 1);
  }

  /** By rising value. */
  buckets(): { value: number; count: number }[] {
    const buckets = Array.from(this.#counts, ([bucket, count]) => {
      const middle = Math.round(Math.exp(bucket * BUCKET_WIDTH));
      return { value: Math.min(Math.max(middle, this.min), this.max), count };
    });
    return buckets.sort((a, b) => a.value - b.value);
  }
}

/** One figure of a stage's tasks: exact for those retained, and sketched for the others. */
export class Distribution {
  readonly count: number;
  readonly min: number;
  readonly max: number;
  readonly #exact: Float64Array;
  readonly #buckets: ReturnType<Sketch['buckets']>;

  /** It sorts `values` in place. */
  constructor(values: Float64Array, sketch = new Sketch()) {
    this.#exact = values.sort();
    this.#buckets = sketch.buckets();
    this.count = values.length + sketch.count;
    this.min = Math.min(values[0] ?? Infinity, sketch.min);
    this.max = Math.max(values.at(-1) ?? -Infinity, sketch.max);
  }

  /** As in Spark, it is one of the values, and not a mean of two. */
  quantile(share: number): number {
    const rank = Math.floor(share * this.count);
    if (rank <= 0) return this.min;
    if (rank >= this.count - 1) return this.max;
    let sketchedBelow = 0;
    for (const { value, count } of this.#buckets) {
      const below = this.#exactBelow(value) + sketchedBelow;
      if (rank < below) break;
      if (rank < below + count) return value;
      sketchedBelow += count;
    }
    return this.#exact[rank - sketchedBelow]!;
  }

  histogram(bins: number): Histogram {
    const { min, max } = this;
    const counts = new Array<number>(min === max ? 1 : bins).fill(0);
    const width = (max - min) / counts.length || 1;
    const binOf = (value: number) => Math.min(Math.floor((value - min) / width), counts.length - 1);
    for (const value of this.#exact) counts[binOf(value)]!++;
    for (const { value, count } of this.#buckets) counts[binOf(value)]! += count;
    return { min, median: this.quantile(0.5), max, counts };
  }

  #exactBelow(value: number): number {
    let [low, high] = [0, this.#exact.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#exact[middle]! < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
