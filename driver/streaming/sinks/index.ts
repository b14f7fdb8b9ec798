import { AnalysisException } from '../../../common/sql/errors.ts';
import type { Dataset } from '../../sql/api/dataset/dataset.ts';
import { sourceName } from '../../sql/sources/index.ts';
import { FILE_FORMATS } from '../../sql/writes/formats.ts';
import { consoleSink, memorySink, noopSink } from './driver-sinks.ts';
import type { Sink, SinkFactory, SinkSpec } from './sink.ts';

const files: SinkFactory = async (spec) => (await import('./files/index.ts')).fileSink(spec);

const SINKS: Record<string, (spec: SinkSpec, stream: Dataset<unknown>) => Sink | Promise<Sink>> = {
  ...Object.fromEntries(Object.keys(FILE_FORMATS).map((format) => [format, files])),
  kafka: async (spec) => (await import('../../kafka/sink.ts')).kafkaSink(spec),
  console: consoleSink,
  memory: memorySink,
  noop: noopSink,
};

export function sinkFor<T>(given: string, stream: Dataset<T>): SinkFactory {
  const format = sourceName(given) ?? given.toLowerCase();
  if (Object.hasOwn(SINKS, format)) {
    return (spec) => SINKS[format]!({ ...spec, format }, stream as Dataset<unknown>);
  }
  throw new AnalysisException(
    'DATA_SOURCE_NOT_FOUND',
    `A stream cannot be written as ${given}. Use one of ${Object.keys(SINKS).join(', ')}, or foreachBatch().`,
  );
}
