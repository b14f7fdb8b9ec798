import { checkString } from '../../../common/arguments.ts';
import { sourceSettings } from '../../../common/settings/sources.ts';
import { Options as ParsedOptions } from '../../../common/sql/sources/options.ts';
import type { Field } from '../../../common/sql/types.ts';
import type { SparkSession } from '../../spark-session.ts';
import { type DataFrame, Dataset } from '../../sql/api/dataset/dataset.ts';
import { Frame } from '../../sql/api/frame.ts';
import { type Options, optionTexts, type OptionValue } from '../../sql/api/options.ts';
import { AS_VALUE } from '../../sql/api/typed/readings.ts';
import { type DataTypeLike, fieldsOf } from '../../sql/api/types/data-types.ts';
import { streamOf } from '../sources/index.ts';

/**
 * Describes a stream to read, from `spark.readStream`. Nothing is read until a query starts.
 *
 * @example
 * const events = spark.readStream.schema('time timestamp, user string').json('s3://bucket/events');
 */
export class DataStreamReader {
  readonly #spark: SparkSession;
  #format: string | undefined;
  #schema: Field[] | undefined;
  #options: Record<string, string> = {};

  /** @internal */
  constructor(spark: SparkSession) {
    this.#spark = spark;
  }

  /** A format of files, `kafka`, `socket`, `rate` or `rate-micro-batch`. */
  format(name: string): this {
    this.#format = checkString('The format', name);
    return this;
  }

  /** Files need one, since later files cannot be looked at yet. */
  schema(schema: DataTypeLike): this {
    this.#schema = fieldsOf(schema, 'The argument of schema()');
    return this;
  }

  option(key: string, value: OptionValue): this {
    return this.options({ [checkString('The name of an option', key)]: value });
  }

  options(options: Options): this {
    this.#options = optionTexts(this.#options, options);
    return this;
  }

  /** Reads in the format that was set, by default Parquet. The path is a folder or a glob. */
  load(path?: string, options?: Options): DataFrame {
    const fallback = sourceSettings.defaultFormat.read(this.#spark.state.settings());
    return this.#open(this.#format ?? fallback, path, options);
  }

  csv(path: string, options?: Options): DataFrame {
    return this.#open('csv', path, options);
  }

  json(path: string, options?: Options): DataFrame {
    return this.#open('json', path, options);
  }

  parquet(path: string, options?: Options): DataFrame {
    return this.#open('parquet', path, options);
  }

  orc(path: string, options?: Options): DataFrame {
    return this.#open('orc', path, options);
  }

  /** Lines, in the column `value`. */
  text(path: string, options?: Options): DataFrame {
    return this.#open('text', path, options);
  }

  /** Like `text`, but the records are the lines themselves. */
  textFile(path: string, options?: Options): Dataset<string> {
    const lines = this.text(path, options).select('value');
    const { session, relation } = lines.frame;
    return lines.derive(new Frame(session, relation, { reading: async () => AS_VALUE }));
  }

  #open(format: string, given: string | undefined, own: Options = {}): DataFrame {
    const { state } = this.#spark;
    const options = optionTexts(this.#options, own);
    const path =
      given === undefined
        ? new ParsedOptions(options).text('path')
        : checkString('The path', given);
    const spec = { format, path, options, schema: this.#schema };
    const make = () => streamOf(state.snapshot(), spec);
    return new Dataset(this.#spark, new Frame(state, { kind: 'stream', make }));
  }
}
