/** RDDs that have no parent. */
import { check } from '../../../common/arguments.ts';
import type { Class } from '../../../common/closure/contract.ts';
import type { FileSplit, InputFormat } from '../../../common/files.ts';
import { BATCH_RECORDS } from '../../../common/records/batches.ts';
import { planSplits } from '../../files/splits.ts';
import type { Engine } from '../../jobs/engine.ts';
import type { Call } from '../lineage/call.ts';
import { indices } from '../lineage/job.ts';
import { Lineage } from '../lineage/lineage.ts';
import { Once } from '../lineage/plan.ts';

/** Where slice `index` starts, when `length` items are cut into `slices` as evenly as can be. */
export function sliceStart(length: number, slices: number, index: number): number {
  return Number((BigInt(index) * BigInt(length)) / BigInt(slices));
}

/** Encodes the records at once, so that later changes to them do not reach the RDD. */
export function parallelize(
  engine: Engine,
  call: Call,
  records: readonly unknown[],
  slices: number,
): Lineage {
  const classes = new Set<Class>();
  const partitions = indices(0, slices).map((index) => {
    const end = sliceStart(records.length, slices, index + 1);
    const batches: Uint8Array[] = [];
    for (let at = sliceStart(records.length, slices, index); at < end; at += BATCH_RECORDS) {
      batches.push(
        engine.shipper.encode(records.slice(at, Math.min(at + BATCH_RECORDS, end)), classes),
      );
    }
    return batches;
  });
  return fromBatches(engine, call, partitions, classes);
}

/** Apart from `parallelize`, so that its closures do not keep the user's array alive. */
function fromBatches(
  engine: Engine,
  call: Call,
  partitions: Uint8Array[][],
  classes: Set<Class>,
): Lineage {
  return new Lineage(engine, call, {
    classes,
    count: () => partitions.length,
    recipe: (partition) => ({ source: { kind: 'batches', encoded: partitions[partition]! } }),
  });
}

export function range(
  engine: Engine,
  call: Call,
  [start, end, step]: [number, number, number],
  slices: number,
): Lineage {
  for (const [name, value] of Object.entries({ start, end, step, 'end - start': end - start })) {
    check(Number.isSafeInteger(value), `The ${name} of range()`, value, 'an integer within 2^53');
  }
  check(step !== 0, 'The step of range()', step, 'positive or negative');
  const length = Math.max(0, Math.ceil((end - start) / step));
  return new Lineage(engine, call, {
    count: () => slices,
    recipe: (partition) => {
      const first = sliceStart(length, slices, partition);
      const count = sliceStart(length, slices, partition + 1) - first;
      return { source: { kind: 'range', start: start + first * step, step, count } };
    },
  });
}

export function fromPartitions(
  engine: Engine,
  call: Call,
  items: readonly unknown[],
  compute: (item: never, partition: number) => unknown,
): Lineage {
  const classes = new Set<Class>();
  const encoded = items.map((item) => engine.shipper.encode([item], classes));
  return new Lineage(engine, call, {
    operator: { kind: 'compute', compute },
    classes,
    count: () => encoded.length,
    recipe: (partition) => ({ data: encoded[partition] }),
  });
}

export interface FileInput {
  paths: string;
  format: InputFormat;
  minPartitions: number;
  /** For object files: the classes to give their records. */
  classes?: readonly Class[];
}

/** The files are listed by the first action, and only then. */
export function readFiles(
  engine: Engine,
  call: Call,
  { paths, format, minPartitions, classes }: FileInput,
): Lineage {
  const keys =
    classes &&
    Object.fromEntries(classes.map((type) => [type.name, engine.shipper.classes.register(type)]));
  const listing = new Once();
  let splits: FileSplit[][] | undefined;
  const list = async () => {
    splits = await planSplits(engine.storage, paths, format, minPartitions, engine.settings);
  };
  return new Lineage(engine, call, {
    classes: new Set(classes),
    plan: () => listing.plan(() => list),
    count: () => splits?.length,
    recipe: (partition) => ({
      source: { kind: 'files', format, splits: splits![partition]!, classes: keys },
    }),
  });
}
