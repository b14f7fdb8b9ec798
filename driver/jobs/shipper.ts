import { preview } from '../../common/arguments.ts';
import { type Class, type Interception, WHEN_CAPTURED } from '../../common/closure/contract.ts';
import { KindlingError } from '../../common/errors.ts';
import type { Handle, Shipment } from '../../common/protocol/plan.ts';
import type { Batch } from '../../common/records/batches.ts';
import { ClassTable } from '../../common/records/classes.ts';
import { decodeBatch, encodeBatch } from '../../common/records/codec.ts';
import { AccumulatorV2 } from '../../common/shared/accumulators.ts';
import { sharedValues, withSharedClasses } from '../../common/shared/values.ts';
import { captureClosure, type Root } from '../closure/capture.ts';

type Accumulator = AccumulatorV2<unknown, unknown>;

/** `classes` are those that a function can reach through the handle. */
export type Treatment = Interception & { classes?: Set<Class> };

interface DriverBound {
  [WHEN_CAPTURED](shipper: Shipper): Treatment;
}

export interface Captured {
  shipment: Shipment;
  /** The classes whose instances the code may make. */
  classes: Set<Class>;
  /** Its broadcasts and accumulators, which must live as long as the code may run. */
  uses: object[];
}

/** Notes the classes that the encoder meets, and gives each a key. */
class ClassRecorder extends ClassTable {
  readonly #table: ClassTable;
  readonly #met: Set<Class>;

  constructor(table: ClassTable, met: Set<Class>) {
    super();
    this.#table = table;
    this.#met = met;
  }

  override keyOf(constructor: Class): string {
    this.#met.add(constructor);
    return this.#table.register(constructor);
  }
}

/** Turns the program's functions and records into bytes for executors, and their answers back. */
export class Shipper {
  readonly classes = withSharedClasses(new ClassTable());
  readonly #accumulatorIds = new WeakMap<Accumulator, number>();
  readonly #accumulators = new Map<number, WeakRef<Accumulator>>();
  readonly #collected = new FinalizationRegistry<number>((id) => this.#accumulators.delete(id));
  #nextAccumulatorId = 0;

  capture(roots: Root[], allows: 'accumulators' | 'no accumulators' = 'accumulators'): Captured {
    const classes = new Set<Class>();
    const uses: object[] = [];
    const broadcasts: number[] = [];
    const closure = captureClosure(roots, {
      shared: sharedValues,
      classKey: (constructor) => {
        classes.add(constructor);
        return this.classes.register(constructor);
      },
      intercept: (value) => {
        const interception = this.#intercept(value, allows === 'accumulators');
        if (interception?.kind !== 'handle') return interception;
        const handle = interception.payload as Handle;
        if (handle.kind === 'broadcast') broadcasts.push(handle.id);
        for (const constructor of interception.classes ?? []) classes.add(constructor);
        uses.push(value);
        return interception;
      },
    });
    return { shipment: { closure, broadcasts }, classes, uses };
  }

  /** Adds the classes of the records to `classes`. */
  encode(records: Batch, classes = new Set<Class>()): Uint8Array {
    return encodeBatch(records, new ClassRecorder(this.classes, classes));
  }

  decode(bytes: Uint8Array): Batch {
    return decodeBatch(bytes, this.classes);
  }

  register(accumulator: Accumulator): void {
    if (this.#accumulatorIds.has(accumulator)) {
      throw new KindlingError('This accumulator is registered already.');
    }
    const id = this.#nextAccumulatorId++;
    this.#accumulatorIds.set(accumulator, id);
    this.#accumulators.set(id, new WeakRef(accumulator));
    this.#collected.register(accumulator, id);
  }

  /** Adds one task's updates to the program's accumulators. */
  merge(updates: Uint8Array | undefined): void {
    if (!updates) return;
    for (const [id, update] of this.decode(updates) as [number, Accumulator][]) {
      this.#accumulators.get(id)?.deref()?.merge(update);
    }
  }

  #intercept(value: object, allowsAccumulators: boolean): Treatment | undefined {
    if (WHEN_CAPTURED in value) return (value as DriverBound)[WHEN_CAPTURED](this);
    if (!(value instanceof AccumulatorV2) || zeros.has(value)) return undefined;
    const id = this.#accumulatorIds.get(value);
    if (id === undefined) {
      const fix = 'Pass it to sc.register() first, or its updates would be lost.';
      return { kind: 'refuse', what: 'an accumulator that this context does not know', fix };
    }
    if (!allowsAccumulators) {
      return { kind: 'refuse', what: 'an accumulator', fix: 'Use it directly in the function.' };
    }
    const zero = value.copyAndReset();
    if (zero === value || !zero.isZero()) {
      throw new KindlingError(
        `An accumulator's copy() and reset() must give a new, empty one, but gave ${preview(zero)}.`,
      );
    }
    zeros.add(zero);
    return { kind: 'handle', payload: { kind: 'accumulator', id, zero } satisfies Handle };
  }
}

/** The empty copies that tasks start from. Unlike other accumulators, they travel as they are. */
const zeros = new WeakSet<object>();
