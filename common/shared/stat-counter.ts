import { preview } from '../arguments.ts';
import { PermanentError } from '../errors.ts';

/** Refuses what `+` would quietly turn into text or NaN. */
export function asNumber(value: unknown): number {
  if (typeof value === 'number') return value;
  throw new PermanentError(
    `This action needs an RDD of numbers, but found ${preview(value)}. Convert with map(Number).`,
  );
}

/** The count, mean, spread and range of some numbers, gathered in one pass by Welford's method. */
export class StatCounter {
  count = 0;
  mean = 0;
  sum = 0;
  min = Infinity;
  max = -Infinity;
  private squaredDeviations = 0;

  constructor(values: Iterable<number> = []) {
    for (const value of values) this.merge(value);
  }

  /** The population variance. */
  get variance(): number {
    return this.squaredDeviations / this.count;
  }

  get sampleVariance(): number {
    return this.count > 1 ? this.squaredDeviations / (this.count - 1) : NaN;
  }

  /** The population standard deviation. */
  get stdev(): number {
    return Math.sqrt(this.variance);
  }

  get sampleStdev(): number {
    return Math.sqrt(this.sampleVariance);
  }

  /** Adds one number, or all those of another counter. */
  merge(other: number | StatCounter): this {
    if (other instanceof StatCounter) return this.mergeCounter(other);
    const deviation = asNumber(other) - this.mean;
    this.mean += deviation / ++this.count;
    this.squaredDeviations += deviation * (other - this.mean);
    this.sum += other;
    this.min = Math.min(this.min, other);
    this.max = Math.max(this.max, other);
    return this;
  }

  toString(): string {
    const figures = (['mean', 'stdev', 'max', 'min'] as const).map(
      (name) => `${name}: ${this[name].toFixed(6)}`,
    );
    return `(count: ${this.count}, ${figures.join(', ')})`;
  }

  private mergeCounter(other: StatCounter): this {
    if (other.count === 0) return this;
    if (this.count === 0) return Object.assign(this, other);
    const count = this.count + other.count;
    const gap = other.mean - this.mean;
    this.squaredDeviations +=
      other.squaredDeviations + (gap * gap * this.count * other.count) / count;
    this.mean += (gap * other.count) / count;
    this.count = count;
    this.sum += other.sum;
    this.min = Math.min(this.min, other.min);
    this.max = Math.max(this.max, other.max);
    return this;
  }
}
