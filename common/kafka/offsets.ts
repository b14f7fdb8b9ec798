import { listOffsetsV6 } from '@platformatic/kafka';
import type { KafkaClient } from './client.ts';
import { withErrors } from './failures.ts';
import { byTopic, indexOf, partitionName } from './partitions.ts';

/** By partition. */
export type Offsets = Map<string, number>;

/** As in Kafka's protocol and in Spark's options, these stand for an offset or a time. */
export const LATEST = -1;
export const EARLIEST = -2;

/** The answer for a time that is later than every record. */
export const NO_OFFSET = -1;

const CLIENT_REPLICA = -1;
const ANY_EPOCH = -1;

/**
 * Each partition's first offset at or after its time. With `readsCommitted`, a partition ends
 * before its oldest open transaction. One that does not exist is left out.
 */
export async function offsetsAt(
  client: KafkaClient,
  partitions: string[],
  timeOf: (partition: string) => number,
  readsCommitted: boolean,
): Promise<Offsets> {
  const answers = await client.askLeaders(partitions, async (connection, led) => {
    const questions = byTopic(led).map(([name, names]) => ({
      name,
      partitions: names.map((partition) => ({
        partitionIndex: indexOf(partition),
        currentLeaderEpoch: ANY_EPOCH,
        timestamp: BigInt(timeOf(partition)),
      })),
    }));
    const { topics } = await withErrors(
      listOffsetsV6.api.async(connection, CLIENT_REPLICA, Number(readsCommitted), questions),
    );
    return topics.flatMap((topic) =>
      topic.partitions.map(({ partitionIndex, errorCode, offset }) => ({
        partition: partitionName(topic.name, partitionIndex),
        errorCode,
        offset: Number(offset),
      })),
    );
  });
  return new Map([...answers].map(([partition, { offset }]) => [partition, offset]));
}
