import { PermanentError } from '../../common/errors.ts';
import { MB } from '../../common/executor-memory.ts';
import type { KafkaClient } from '../../common/kafka/client.ts';
import { isTopicName, partitionName } from '../../common/kafka/partitions.ts';
import type { KafkaWrite } from '../../common/kafka/tasks.ts';
import { BatchWriter, type NewRecord, recordSize } from './batch-writer.ts';
import { partitionOfKey } from './key-hash.ts';
import { produce } from './produce.ts';

/** So much is gathered while as much is on its way. */
const FLUSH_BYTES = 4 * MB;

/** Records without a key go to one partition until they make this much, and then to the next. */
const STICKY_BYTES = 16 * 1024;

interface Topic {
  /** Their names, by number. */
  partitions: string[];
  /** Where records without a key go. Its fraction is the share of `STICKY_BYTES` that went there. */
  turn: number;
}

/** One task's records on their way to Kafka. Those of one partition arrive in order. */
export class Producer {
  readonly #client: KafkaClient;
  readonly #write: KafkaWrite;
  readonly #topics = new Map<string, Topic>();
  #gathered = new Map<string, BatchWriter[]>();
  #gatheredBytes = 0;
  #sending: Promise<void> = Promise.resolve();

  constructor(client: KafkaClient, write: KafkaWrite) {
    this.#client = client;
    this.#write = write;
  }

  get isFull(): boolean {
    return this.#gatheredBytes >= FLUSH_BYTES;
  }

  knows(topic: string): boolean {
    return this.#topics.has(topic);
  }

  /** Each task asks anew, since added partitions change where a key belongs. */
  async lookUp(topic: string): Promise<void> {
    if (!isTopicName(topic)) {
      throw new PermanentError(
        `A row's topic is ${JSON.stringify(topic)}, but may have only letters, digits, '.', '_' and '-'.`,
      );
    }
    const { size } = await this.#client.partitions({
      topics: [topic],
      expected: [partitionName(topic, 0)],
      waitMillis: this.#write.topicMillis,
      mayCreate: true,
    });
    if (size === 0) {
      throw new PermanentError(`Kafka has no topic ${topic}, and did not create it. Create it.`);
    }
    const partitions = Array.from({ length: size }, (_, i) => partitionName(topic, i));
    this.#topics.set(topic, { partitions, turn: Math.floor(Math.random() * size) });
  }

  /** The topic must have been looked up. */
  add(topic: string, index: number | null, record: NewRecord): void {
    const { batchBytes, recordBytes } = this.#write;
    const size = recordSize(record);
    if (size > recordBytes) {
      throw new PermanentError(
        `A record for ${topic} has ${size} bytes, and the option kafka.max.request.size allows ${recordBytes}. Raise it, and the topic's max.message.bytes.`,
      );
    }
    const known = this.#topics.get(topic)!;
    const partition = known.partitions[index ?? chooseIndex(known, record, size)];
    if (partition === undefined) {
      throw new PermanentError(
        `A row's partition is ${index}, but those of ${topic} go from 0 to ${known.partitions.length - 1}.`,
      );
    }
    let batches = this.#gathered.get(partition);
    if (!batches) this.#gathered.set(partition, (batches = []));
    if (!batches.at(-1)?.hasRoom(size, batchBytes)) batches.push(new BatchWriter());
    batches.at(-1)!.add(record, size);
    this.#gatheredBytes += size;
  }

  /** Starts to send what has been gathered, once all before it has arrived. */
  async flush(): Promise<void> {
    await this.#sending;
    this.#sending = this.#send(this.#gathered);
    // Its failure is met by the next call.
    this.#sending.catch(() => {});
    this.#gathered = new Map();
    this.#gatheredBytes = 0;
  }

  async finish(): Promise<void> {
    await this.flush();
    await this.#sending;
  }

  async #send(gathered: Map<string, BatchWriter[]>): Promise<void> {
    while (gathered.size > 0) {
      const round = new Map<string, Buffer>();
      for (const [partition, batches] of gathered) {
        round.set(partition, await batches.shift()!.finish(this.#write.codec));
        if (batches.length === 0) gathered.delete(partition);
      }
      await produce(this.#client, this.#write, round);
    }
  }
}

function chooseIndex(topic: Topic, { key }: NewRecord, size: number): number {
  const count = topic.partitions.length;
  if (key) return partitionOfKey(key, count);
  const index = Math.floor(topic.turn) % count;
  topic.turn += Math.min(1, size / STICKY_BYTES);
  return index;
}
