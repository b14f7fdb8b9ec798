import { AnalysisException } from '../../../common/sql/errors.ts';
import type { QuerySession } from '../../sql/execution/session.ts';
import { READABLE_FILES, sourceName } from '../../sql/sources/index.ts';
import type { Stream, StreamSpec } from './source.ts';

type Opener = (session: QuerySession, spec: StreamSpec) => Promise<Stream>;

const files: Opener = async (session, spec) =>
  (await import('./files/index.ts')).fileStream(session, spec);

const STREAMS: Record<string, Opener> = {
  ...Object.fromEntries(Object.keys(READABLE_FILES).map((format) => [format, files])),
  socket: async (_, spec) => (await import('./socket.ts')).socketStream(spec),
  kafka: async (_, spec) => (await import('../../kafka/source.ts')).kafkaStream(spec),
  rate: async (_, spec) => (await import('./rate.ts')).rateStream(spec),
  'rate-micro-batch': async (_, spec) => (await import('./rate.ts')).rateMicroBatchStream(spec),
};

export async function streamOf(session: QuerySession, spec: StreamSpec): Promise<Stream> {
  const format = sourceName(spec.format) ?? spec.format.toLowerCase();
  if (Object.hasOwn(STREAMS, format)) return STREAMS[format]!(session, { ...spec, format });
  throw new AnalysisException(
    'DATA_SOURCE_NOT_FOUND',
    `No stream has the format ${spec.format}. Use one of ${Object.keys(STREAMS).join(', ')}.`,
  );
}
