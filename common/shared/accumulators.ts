/**
 * A variable that tasks add to and the driver reads. Extend it, and pass an instance to
 * `sc.register`. Each task starts from an empty copy, which the driver merges in once, however
 * often the task runs. Keep its state in ordinary properties that hold data.
 */
export abstract class AccumulatorV2<In, Out> {
  /** The name given at registration. */
  name: string | undefined;

  abstract isZero(): boolean;
  abstract copy(): AccumulatorV2<In, Out>;
  abstract reset(): void;
  abstract add(value: In): void;
  abstract merge(other: AccumulatorV2<In, Out>): void;
  abstract get value(): Out;

  /** The empty copy that a task starts from. */
  copyAndReset(): AccumulatorV2<In, Out> {
    const copy = this.copy();
    copy.reset();
    return copy;
  }
}

/** Sums numbers, and counts them. */
export class DoubleAccumulator extends AccumulatorV2<number, number> {
  sum = 0;
  count = 0;

  get value(): number {
    return this.sum;
  }

  get avg(): number {
    return this.sum / this.count;
  }

  isZero(): boolean {
    return this.count === 0;
  }

  copy(): this {
    return Object.assign(Object.create(Object.getPrototypeOf(this)), this);
  }

  reset(): void {
    this.sum = 0;
    this.count = 0;
  }

  add(value: number): void {
    if (typeof value !== 'number') {
      throw new TypeError(`This accumulator adds numbers, but got a ${typeof value}.`);
    }
    this.grow(value, 1);
  }

  merge(other: DoubleAccumulator): void {
    this.grow(other.sum, other.count);
  }

  protected grow(sum: number, count: number): void {
    this.sum += sum;
    this.count += count;
  }
}

/** Sums integers exactly, and refuses a sum beyond 2^53. */
export class LongAccumulator extends DoubleAccumulator {
  override add(value: number | bigint): void {
    super.add(typeof value === 'bigint' ? Number(value) : value);
  }

  protected override grow(sum: number, count: number): void {
    if (!Number.isSafeInteger(sum) || !Number.isSafeInteger(this.sum + sum)) {
      throw new RangeError(
        `A long accumulator holds integers up to 2^53, so it cannot add ${sum} to ${this.sum}. Use doubleAccumulator().`,
      );
    }
    super.grow(sum, count);
  }
}

/** Gathers values in an array. */
export class CollectionAccumulator<T> extends AccumulatorV2<T, T[]> {
  private items: T[] = [];

  get value(): T[] {
    return [...this.items];
  }

  isZero(): boolean {
    return this.items.length === 0;
  }

  copy(): CollectionAccumulator<T> {
    const copy = new CollectionAccumulator<T>();
    copy.merge(this);
    return copy;
  }

  reset(): void {
    this.items = [];
  }

  add(value: T): void {
    this.items.push(value);
  }

  merge(other: CollectionAccumulator<T>): void {
    for (const item of other.items) this.items.push(item);
  }
}
