import { PermanentError } from '../../common/errors.ts';
import type { KafkaWrite } from '../../common/kafka/tasks.ts';
import { SqlError } from '../../common/sql/errors.ts';
import type { ValueRow } from '../../common/sql/values.ts';
import type { Bytes, Header } from './batch-layout.ts';
import { clientOf } from './clients.ts';
import { Producer } from './producer.ts';

type GivenHeader = [key: string | null, value: Bytes] | null;

type Row = [
  topic: string | null,
  partition: number | null,
  key: Bytes,
  value: Bytes,
  headers: GivenHeader[] | null,
];

/** Gives the number of rows, once the brokers have acknowledged them all. */
export async function writeRecords(
  batches: AsyncIterable<ValueRow[]>,
  write: KafkaWrite,
): Promise<number> {
  const producer = new Producer(clientOf(write.cluster), write);
  let count = 0;
  for await (const rows of batches) {
    for (const [topic, partition, key, value, headers] of rows as Row[]) {
      if (topic === null) {
        const detail = "A row's topic is null. Give each row one, or set the option topic.";
        throw new SqlError('KAFKA_NULL_TOPIC_IN_DATA', detail);
      }
      if (!producer.knows(topic)) await producer.lookUp(topic);
      producer.add(topic, partition, { key, value, headers: headers?.map(checked) ?? [] });
      if (producer.isFull) await producer.flush();
    }
    count += rows.length;
  }
  await producer.finish();
  return count;
}

function checked(header: GivenHeader): Header {
  if (header && header[0] !== null) return header as Header;
  throw new PermanentError('A row has a header without a key, which Kafka does not allow.');
}
