/** Sends at most one finished batch to each partition, in one request to each leader. */
import { createAPI, produceV9, Writer } from '@platformatic/kafka';
import { PermanentError } from '../../common/errors.ts';
import type { KafkaClient } from '../../common/kafka/client.ts';
import { withErrors } from '../../common/kafka/failures.ts';
import { byTopic, indexOf, partitionName } from '../../common/kafka/partitions.ts';
import type { KafkaWrite } from '../../common/kafka/tasks.ts';

const ALL_REPLICAS = -1;
const LEADER_ONLY = 1;
const NO_TRANSACTION = null;

const produceApi = createAPI(
  produceV9.api.key,
  produceV9.api.version,
  requestOf,
  produceV9.parseResponse,
);

function requestOf(write: KafkaWrite, partitions: string[], batches: Map<string, Buffer>): Writer {
  const writer = Writer.create();
  return writer
    .appendString(NO_TRANSACTION)
    .appendInt16(write.waitsForReplicas ? ALL_REPLICAS : LEADER_ONLY)
    .appendInt32(write.cluster.requestMillis)
    .appendArray(byTopic(partitions), (_, [topic, names]) => {
      writer.appendString(topic).appendArray(names, (_, name) => {
        writer.appendInt32(indexOf(name)).appendBytes(batches.get(name));
      });
    })
    .appendTaggedFields();
}

export async function produce(
  client: KafkaClient,
  write: KafkaWrite,
  batches: Map<string, Buffer>,
): Promise<void> {
  const partitions = [...batches.keys()];
  const answers = await client.askLeaders(partitions, async (connection, led) => {
    const { responses } = await withErrors(produceApi.async(connection, write, led, batches));
    return responses.flatMap(({ name, partitionResponses }) =>
      partitionResponses.map(({ index, errorCode, errorMessage, recordErrors }) => ({
        partition: partitionName(name, index),
        errorCode,
        errorMessage: recordErrors[0]?.batchIndexErrorMessage ?? errorMessage,
      })),
    );
  });
  const gone = partitions.find((partition) => !answers.has(partition));
  if (gone) throw new PermanentError(`The Kafka partition ${gone} was deleted during a write.`);
}
