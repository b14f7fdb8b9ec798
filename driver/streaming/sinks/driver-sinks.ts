/** Sinks for trying a query out, whose rows go no further than the driver. */
import { AnalysisException } from '../../../common/sql/errors.ts';
import { Options } from '../../../common/sql/sources/options.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import { call } from '../../rdd/lineage/call.ts';
import { COUNT, gather } from '../../rdd/lineage/job.ts';
import type { Dataset } from '../../sql/api/dataset/dataset.ts';
import { Query } from '../../sql/execution/query.ts';
import type { Sink, SinkSpec } from './sink.ts';

const RULE = '-'.repeat(43);

export function consoleSink(spec: SinkSpec, stream: Dataset<unknown>): Sink {
  const options = new Options(spec.options);
  const numRows = options.integer('numRows', 0) ?? 20;
  const truncate = options.flag('truncate', true);
  return {
    description: 'console',
    isCasual: true,
    rereads: true,
    async write(batchId, rows) {
      const batch = stream.derive(stream.frame.untyped(rows));
      console.log(
        `${RULE}\nBatch: ${batchId}\n${RULE}\n${await batch.showString({ numRows, truncate })}`,
      );
      return batch.count();
    },
  };
}

/** A temporary view of all rows so far, or in the mode complete, of the latest batch. */
export function memorySink(spec: SinkSpec, stream: Dataset<unknown>): Sink {
  const { session, queryName, mode, fields } = spec;
  if (queryName === undefined) {
    throw new AnalysisException(
      'QUERY_NAME_NOT_SPECIFIED',
      'The format memory needs queryName(), which names its view.',
    );
  }
  const batches: ValueRow[][] = [];
  return {
    description: 'memory',
    isCasual: true,
    open({ nextBatch }) {
      if (nextBatch > 0 && mode !== 'complete') {
        throw new AnalysisException(
          'RECOVERY_NOT_SUPPORTED',
          'The format memory cannot go on from a checkpoint, since the rows of earlier batches are gone. Use a new checkpointLocation, or none.',
        );
      }
      const view = {
        kind: 'local',
        fields,
        get rows() {
          return batches.flat();
        },
      } as const;
      stream.frame.session.views.create(queryName, view, { replace: true });
    },
    async write(_, relation) {
      const rows = await new Query(session, relation, 'start').values();
      if (mode === 'complete') batches.length = 0;
      batches.push(rows);
      return rows.length;
    },
  };
}

/** Computes every row, and keeps none. */
export function noopSink({ session }: SinkSpec): Sink {
  return {
    description: 'noop',
    isCasual: true,
    async write(_, rows) {
      const counts = await gather<number>(
        new Query(session, rows, 'start').lineage('values'),
        call('start'),
        COUNT,
      );
      return counts.reduce((sum, count) => sum + count, 0);
    },
  };
}
