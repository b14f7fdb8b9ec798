import { KafkaClient } from '../../common/kafka/client.ts';
import {
  EARLIEST,
  LATEST,
  NO_OFFSET,
  type Offsets,
  offsetsAt,
} from '../../common/kafka/offsets.ts';
import { comparePartitions, topicOf } from '../../common/kafka/partitions.ts';
import { AnalysisException } from '../../common/sql/errors.ts';
import type { Actions } from '../jobs/actions.ts';
import type { Bound } from './bounds.ts';
import { badOptions } from './options.ts';
import type { Reading } from './reading.ts';

/** Asks the brokers for offsets. A stream does so all the time, which is why no task does it. */
export class OffsetReader {
  readonly #reading: Reading;
  readonly #client: KafkaClient;
  readonly #actions: Actions;

  constructor(reading: Reading, actions: Actions) {
    this.#actions = actions;
    this.#reading = reading;
    this.#client = new KafkaClient(reading.cluster);
  }

  /** The partitions with which a new query starts. */
  async firstPartitions(): Promise<string[]> {
    const { required } = this.#reading.subscription;
    const partitions = await this.#partitions(required);
    const missing = required.find((name) => !partitions.includes(name));
    if (missing === undefined) return partitions;
    throw new AnalysisException(
      'KAFKA_TOPIC_NOT_FOUND',
      `Kafka has no partition ${missing}. Check the name of the topic ${topicOf(missing)}, or use subscribePattern to wait for it.`,
    );
  }

  /** Where each of the subscription's partitions ends now. */
  async latest(known: Offsets): Promise<Offsets> {
    return this.#at(await this.#partitions([...known.keys()]), () => LATEST);
  }

  earliest(partitions: string[]): Promise<Offsets> {
    return this.#at(partitions, () => EARLIEST);
  }

  async resolve(bound: Bound, partitions: string[]): Promise<Offsets> {
    checkCovers(bound, partitions);
    const { at, unit } = bound;
    const valueOf = (name: string) => (typeof at === 'number' ? at : at.get(name)!);
    const isGiven = (name: string) => unit === 'offset' && valueOf(name) >= 0;
    const given = partitions.filter(isGiven).map((name) => [name, valueOf(name)] as const);
    const asked = partitions.filter((name) => !isGiven(name));
    // The ends come first, or a record that came between the two questions would be passed over.
    const ends = unit === 'time' ? await this.#at(asked, () => LATEST) : undefined;
    const found = await this.#at(asked, valueOf);

    for (const [name, offset] of found) {
      if (offset !== NO_OFFSET) continue;
      if (bound.needsRecord) {
        throw badOptions(
          `${name} has no record as late as the option ${bound.option} asks. To start at its end, set startingOffsetsByTimestampStrategy to latest.`,
        );
      }
      found.set(name, ends?.get(name) ?? 0);
    }
    return new Map([...given, ...found]);
  }

  close(): void {
    this.#client.close();
  }

  async #partitions(expected: string[]): Promise<string[]> {
    const { topics, includes } = this.#reading.subscription;
    const found = await this.#ask(() => this.#client.partitions({ topics, expected }));
    return [...found].filter((name) => includes(name, topicOf(name))).sort(comparePartitions);
  }

  #at(partitions: string[], timeOf: (partition: string) => number): Promise<Offsets> {
    const { readsCommitted } = this.#reading.consumer;
    return this.#ask(() => offsetsAt(this.#client, partitions, timeOf, readsCommitted));
  }

  /** As an action, so that stopping the query or the context does not wait for a broker that is down. */
  #ask<T>(question: () => Promise<T>): Promise<T> {
    return this.#actions.run(async (signal) => {
      const close = () => this.close();
      signal.addEventListener('abort', close);
      try {
        return await question();
      } catch (error) {
        throw signal.aborted ? signal.reason : error;
      } finally {
        signal.removeEventListener('abort', close);
      }
    });
  }
}

function checkCovers({ option, unit, at }: Bound, partitions: string[]): void {
  if (typeof at === 'number') return;
  if (at.size === partitions.length && partitions.every((name) => at.has(name))) return;
  throw new AnalysisException(
    `KAFKA_${unit === 'time' ? 'TIMESTAMP' : 'START'}_OFFSET_DOES_NOT_MATCH_ASSIGNED`,
    `The option ${option} names the partitions [${[...at.keys()].join(', ')}], but must name those that are read: [${partitions.join(', ')}].`,
  );
}
