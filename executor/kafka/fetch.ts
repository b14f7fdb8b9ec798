/** One request for a partition's records, whose batches stay as they are stored. */
import { createAPI, fetchV12, type Reader } from '@platformatic/kafka';
import type { Answer, KafkaClient } from '../../common/kafka/client.ts';
import { OFFSET_OUT_OF_RANGE } from '../../common/kafka/failures.ts';
import { indexOf, partitionName, topicOf } from '../../common/kafka/partitions.ts';
import type { Consumer } from '../../common/kafka/tasks.ts';

export interface AbortedTransaction {
  producerId: bigint;
  firstOffset: number;
}

export interface Fetched extends Answer {
  /** It is empty if the offset is out of range. */
  records: Buffer;
  /** Only for a consumer that reads what is committed. */
  aborted: AbortedTransaction[];
}

const NO_WAIT = 0;
const NO_SESSION = [0, -1] as const;
const ANY_EPOCH = -1;

const fetchApi = createAPI(
  fetchV12.api.key,
  fetchV12.api.version,
  fetchV12.createRequest,
  (_correlationId, _key, _version, reader) => readAnswer(reader),
);

/** Gives nothing if the partition does not exist. */
export async function fetchAt(
  client: KafkaClient,
  { fetchBytes, readsCommitted }: Consumer,
  partition: string,
  offset: number,
): Promise<Fetched | undefined> {
  const wanted = {
    partition: indexOf(partition),
    currentLeaderEpoch: ANY_EPOCH,
    fetchOffset: BigInt(offset),
    lastFetchedEpoch: ANY_EPOCH,
    partitionMaxBytes: fetchBytes,
  };
  const topics = [{ topicId: topicOf(partition), partitions: [wanted] }];
  const limits = [NO_WAIT, 0, fetchBytes, Number(readsCommitted)] as const;
  const answers = await client.askLeaders([partition], (connection) =>
    fetchApi.async(connection, ...limits, ...NO_SESSION, topics, [], ''),
  );
  return answers.get(partition);
}

/** Reads up to the end of the only partition's records. A throttled client gets no partition. */
function readAnswer(reader: Reader): Fetched[] {
  // The time of throttling, and the error and id of a session.
  reader.skip(4 + 2 + 4);
  if (reader.readUnsignedVarInt() <= 1) return [];
  const topic = reader.readString();
  if (reader.readUnsignedVarInt() <= 1) return [];
  const partition = partitionName(topic, reader.readInt32());
  const code = reader.readInt16();
  // The high watermark, the last stable offset and the log's start.
  reader.skip(3 * 8);
  const aborted = reader.readArray(() => ({
    producerId: reader.readInt64(),
    firstOffset: Number(reader.readInt64()),
  }));
  // The preferred replica.
  reader.skip(4);
  const errorCode = code === OFFSET_OUT_OF_RANGE ? 0 : code;
  return [{ partition, errorCode, aborted, records: reader.readBytes() }];
}
