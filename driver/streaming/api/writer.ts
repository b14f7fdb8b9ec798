import { check, checkFunction, checkString } from '../../../common/arguments.ts';
import { sourceSettings } from '../../../common/settings/sources.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import { Options as ParsedOptions } from '../../../common/sql/sources/options.ts';
import { OutputMode } from '../../../common/streaming/modes.ts';
import { call } from '../../rdd/lineage/call.ts';
import type { Dataset } from '../../sql/api/dataset/dataset.ts';
import { type Options, optionTexts, type OptionValue } from '../../sql/api/options.ts';
import { foreachBatchSink, foreachSink, type ForeachWriter } from '../sinks/foreach.ts';
import { sinkFor } from '../sinks/index.ts';
import type { SinkFactory } from '../sinks/sink.ts';
import type { StreamingQuery } from './query.ts';
import { Trigger } from './trigger.ts';

/**
 * Describes where a stream's rows go, and when, from `df.writeStream`.
 *
 * @example
 * const query = await events.writeStream
 *   .format('parquet')
 *   .option('checkpointLocation', 's3://bucket/checkpoints/events')
 *   .start('s3://bucket/events');
 */
export class DataStreamWriter<T> {
  readonly #dataset: Dataset<T>;
  #format: string | undefined;
  #custom: SinkFactory | undefined;
  #mode: OutputMode = OutputMode.Append;
  #trigger = Trigger.ProcessingTime(0);
  #options: Record<string, string> = {};
  #partitionBy: string[] = [];

  /** @internal */
  constructor(dataset: Dataset<T>) {
    if (!dataset.isStreaming) {
      const detail = 'writeStream is for a DataFrame from readStream. For a table, use write.';
      throw new AnalysisException('WRITE_STREAM_NOT_ALLOWED', detail);
    }
    this.#dataset = dataset;
  }

  /** `parquet` by default, or another format of files, `kafka`, `console`, `memory` or `noop`. */
  format(name: string): this {
    this.#format = checkString('The format', name);
    this.#custom = undefined;
    return this;
  }

  /** `append` by default. */
  outputMode(mode: OutputMode): this {
    const name = checkString('The output mode', mode).toLowerCase();
    const known = Object.values(OutputMode).find((each) => each === name);
    if (!known) {
      const detail = `There is no output mode ${JSON.stringify(mode)}. Use append, update or complete.`;
      throw new AnalysisException('STREAMING_OUTPUT_MODE.INVALID', detail);
    }
    this.#mode = known;
    return this;
  }

  trigger(trigger: Trigger): this {
    const expected = "a Trigger, such as Trigger.ProcessingTime('10 seconds')";
    check(trigger instanceof Trigger, 'The argument of trigger()', trigger, expected);
    this.#trigger = trigger;
    return this;
  }

  /** Names it in reports and in the UI. With the format `memory`, this is the name of the view. */
  queryName(name: string): this {
    return this.option('queryName', checkString('The name of a query', name));
  }

  /** For files: makes a folder for each value of these columns. */
  partitionBy(...columns: (string | readonly string[])[]): this {
    this.#partitionBy = columns
      .flat()
      .map((name) => checkString('Each column of partitionBy()', name));
    return this;
  }

  option(key: string, value: OptionValue): this {
    return this.options({ [checkString('The name of an option', key)]: value });
  }

  options(options: Options): this {
    this.#options = optionTexts(this.#options, options);
    return this;
  }

  /** Hands each record to a function or a writer, on the executors. After a failure, some come twice. */
  foreach(writer: ForeachWriter<T> | ((record: T) => unknown)): this {
    this.#custom = foreachSink(this.#dataset, writer);
    return this;
  }

  /**
   * Hands each batch, as a table, to a function on the driver. After a failure the last batch comes
   * again under the same number, by which the function can tell.
   *
   * @example
   * totals.writeStream.foreachBatch((batch) => batch.write.mode('append').jdbc(url, 'totals'));
   */
  foreachBatch(f: (batch: Dataset<T>, batchId: number) => unknown): this {
    checkFunction('foreachBatch', f);
    this.#custom = foreachBatchSink(this.#dataset, f);
    return this;
  }

  /** Checks the query and its checkpoint, and resolves once it runs. */
  async start(path?: string): Promise<StreamingQuery> {
    const { sparkSession: spark, relation } = this.#dataset;
    const options = new ParsedOptions(this.#options);
    const format = this.#format ?? sourceSettings.defaultFormat.read(spark.state.settings());
    const request = {
      spark,
      relation,
      format,
      path: path ?? options.text('path'),
      options: this.#options,
      partitionBy: this.#partitionBy,
      mode: this.#mode,
      queryName: options.text('queryName'),
      trigger: this.#trigger,
      makeSink: this.#custom ?? sinkFor(format, this.#dataset),
      call: call('start'),
    };
    const [{ startQuery }] = await Promise.all([import('../start.ts'), spark.state.ready()]);
    return startQuery(request);
  }
}
