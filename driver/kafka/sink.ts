/** Writing to Kafka, from a stream or once. A task that is tried again sends its rows again. */
import { MB } from '../../common/executor-memory.ts';
import { isTopicName } from '../../common/kafka/partitions.ts';
import {
  CODECS,
  COLUMN_TYPES,
  type KafkaWrite,
  WRITTEN_COLUMNS,
} from '../../common/kafka/tasks.ts';
import { AnalysisException, unsupported } from '../../common/sql/errors.ts';
import { badOption } from '../../common/sql/sources/options.ts';
import { type Field, sameType, STRING, typeSql } from '../../common/sql/types.ts';
import { Query } from '../sql/execution/query.ts';
import type { QuerySession } from '../sql/execution/session.ts';
import type { Relation } from '../sql/plan/relation.ts';
import { aliasTerm, literalTerm, type Term } from '../sql/plan/syntax.ts';
import type { SaveSpec } from '../sql/writes/spec.ts';
import type { Sink, SinkSpec } from '../streaming/sinks/sink.ts';
import { clusterOf, patienceOf } from './cluster.ts';
import { badOptions, KafkaOptions } from './options.ts';

type Target = Pick<SinkSpec, 'options' | 'partitionBy'> & { path?: string };

export function kafkaSink(spec: SinkSpec): Sink {
  const { topic, send } = writerOf(spec.session, spec, spec.fields);
  return {
    description: topic === undefined ? 'kafka' : `kafka [${topic}]`,
    isCasual: false,
    write: (_batchId, rows) => send(rows),
  };
}

export async function saveKafka(session: QuerySession, rows: Relation, spec: SaveSpec) {
  if (spec.mode === 'overwrite' || spec.mode === 'ignore' || spec.bucketBy) {
    throw unsupported(
      `Writing to Kafka with ${spec.bucketBy ? 'bucketBy' : `the mode ${spec.mode}`}`,
    );
  }
  const fields = await new Query(session, rows, 'save').schema();
  await writerOf(session, spec, fields).send(rows);
}

function writerOf(session: QuerySession, target: Target, fields: Field[]) {
  if (target.path !== undefined) throw badOptions('Kafka takes no path. Set the option topic.');
  if (target.partitionBy.length > 0) {
    throw badOptions('Kafka takes no partitionBy. Give the rows a column named key or partition.');
  }
  const options = new KafkaOptions(target.options);
  const topic = options.text('topic')?.trim();
  if (topic !== undefined && !isTopicName(topic)) throw badOption('topic', topic, "a topic's name");
  const write = writeOf(options);
  options.accept('checkpointLocation', 'queryName');
  options.refuseOthers('a write to Kafka');

  const items = WRITTEN_COLUMNS.map((name) => {
    const isFixed = name === 'topic' && topic !== undefined;
    return aliasTerm(isFixed ? literalTerm(topic, STRING) : termOf(name, fields), name);
  });
  const send = (input: Relation) =>
    new Query(session, { kind: 'select', input, items }, 'save').write(
      write,
      undefined,
      async (counts) => (counts as number[]).reduce((sum, count) => sum + count, 0),
    );
  return { topic, send };
}

function writeOf(options: KafkaOptions): KafkaWrite {
  return {
    kind: 'kafka',
    cluster: clusterOf(options, patienceOf(options, 'kafka.delivery.timeout.ms', 120_000)),
    waitsForReplicas: options.choice('kafka.acks', 'all', '-1', '1') !== '1',
    codec: options.choice('kafka.compression.type', ...CODECS),
    batchBytes: options.integer('kafka.batch.size', 0) ?? MB / 4,
    recordBytes: options.integer('kafka.max.request.size', 1) ?? MB,
    topicMillis: options.integer('kafka.max.block.ms', 0) ?? 60_000,
  };
}

function termOf(name: (typeof WRITTEN_COLUMNS)[number], fields: Field[]): Term {
  const type = COLUMN_TYPES[name];
  const index = fields.findIndex((field) => field.name === name);
  if (index < 0) {
    if (name !== 'value' && name !== 'topic') return literalTerm(null, type);
    const otherwise = name === 'topic' ? ', or else the option topic' : '';
    throw new AnalysisException(
      'KAFKA_MISSING_COLUMN',
      `A write to Kafka needs a column named ${name}${otherwise}.`,
    );
  }
  const allowed = type.kind === 'binary' ? [STRING, type] : [type];
  const given = fields[index]!.type;
  if (!allowed.some((it) => sameType(it, given))) {
    throw new AnalysisException(
      'KAFKA_WRONG_COLUMN_TYPE',
      `For Kafka the column ${name} must be ${allowed.map(typeSql).join(' or ')}, and is ${typeSql(given)}. Cast it.`,
    );
  }
  return { kind: 'cast', term: { kind: 'ordinal', index }, type };
}
