import { checkString } from '../../../common/arguments.ts';
import { Options as ParsedOptions } from '../../../common/sql/sources/options.ts';
import { type DataFrame, Dataset } from '../../sql/api/dataset/dataset.ts';
import { Frame } from '../../sql/api/frame.ts';
import type { Options } from '../../sql/api/options.ts';
import { ReaderOptions } from '../../sql/api/reader-options.ts';
import { AS_VALUE } from '../../sql/api/typed/readings.ts';
import { streamOf } from '../sources/index.ts';

/**
 * Describes a stream to read, from `spark.readStream`. Nothing is read until a query starts.
 *
 * @example
 * const events = spark.readStream.schema('time timestamp, user string').json('s3://bucket/events');
 */
export class DataStreamReader extends ReaderOptions {
  /** Reads in the format that was set, by default Parquet. The path is a folder or a glob. */
  load(path?: string, options?: Options): DataFrame {
    return this.#open(this.chosenFormat, path, options);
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
    const { state } = this.spark;
    const { options, schema } = this.specWith(own);
    const path =
      given === undefined
        ? new ParsedOptions(options).text('path')
        : checkString('The path', given);
    const spec = { format, path, options, schema };
    const make = () => streamOf(state.snapshot(), spec);
    return new Dataset(this.spark, new Frame(state, { kind: 'stream', make }));
  }
}
