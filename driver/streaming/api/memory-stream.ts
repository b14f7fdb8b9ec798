import { KindlingError } from '../../../common/errors.ts';
import { environmentOf } from '../../../common/sql/environment.ts';
import { recordEncoder } from '../../../common/sql/records/encoder.ts';
import type { RecordType } from '../../../common/sql/records/survey.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import type { SparkSession } from '../../spark-session.ts';
import { type DataFrame, Dataset } from '../../sql/api/dataset/dataset.ts';
import { Frame, type Row } from '../../sql/api/frame.ts';
import { declared } from '../../sql/api/typed/encoding.ts';
import { readingOf } from '../../sql/api/typed/readings.ts';
import { type DataTypeLike, sqlTypeOf } from '../../sql/api/types/data-types.ts';
import type { Relation } from '../../sql/plan/relation.ts';
import type { Source, SourceContext, Stream } from '../sources/source.ts';

/**
 * A stream that a test fills by hand. It keeps all of its rows, on the driver.
 *
 * @example
 * const input = new MemoryStream(spark, 'word string');
 * const query = await input.toDF().writeStream.format('memory').queryName('words').start();
 * input.addData({ word: 'hello' });
 * await query.processAllAvailable();
 */
export class MemoryStream<T = Row> {
  readonly #spark: SparkSession;
  readonly #type: RecordType;
  readonly #relation: Relation;
  /** An offset is a position in this. */
  readonly #additions: ValueRow[][] = [];
  readonly #readers = new Set<() => void>();

  constructor(spark: SparkSession, schema: DataTypeLike) {
    sqlTypeOf(schema, 'The schema of a MemoryStream');
    this.#spark = spark;
    this.#type = declared('MemoryStream', schema).type!;
    const stream: Stream = {
      format: 'memory',
      description: 'MemoryStream',
      fields: this.#type.fields,
      open: async (context) => this.#open(context),
    };
    this.#relation = { kind: 'stream', make: async () => stream };
  }

  /** Adds records that one batch gets together, and gives their offset. */
  addData(...records: T[]): number {
    const { fields, layout } = this.#type;
    const env = environmentOf(this.#spark.state.settings());
    const encode = recordEncoder(fields, layout === 'value', env);
    this.#additions.push(records.map((record) => encode(record)));
    for (const wake of this.#readers) wake();
    return this.#additions.length - 1;
  }

  toDF(): DataFrame {
    return new Dataset(this.#spark, new Frame(this.#spark.state, this.#relation));
  }

  toDS(): Dataset<T> {
    const reading = async () => readingOf(this.#type);
    return new Dataset(this.#spark, new Frame(this.#spark.state, this.#relation, { reading }));
  }

  #open({ latest = -1 }: SourceContext): Source {
    const additions = this.#additions;
    if ((latest as number) >= additions.length) {
      throw new KindlingError(
        `The checkpoint has read up to offset ${latest}, which this MemoryStream has not reached. Restart with the same stream, or with a new checkpointLocation.`,
      );
    }
    let bound = Infinity;
    let reader = () => {};
    return {
      async next(last = -1) {
        const end = Math.min(bound, additions.length) - 1;
        return end > (last as number) ? end : undefined;
      },
      async read(start = -1, end) {
        const rows = additions.slice((start as number) + 1, (end as number) + 1).flat();
        return { origin: { kind: 'local', rows }, rows: rows.length };
      },
      freeze: async () => void (bound = additions.length),
      onRows: (wake) => this.#readers.add((reader = wake)),
      close: async () => void this.#readers.delete(reader),
    };
  }
}
