/**
 * Finds each partition's leader, and keeps asking through restarts and elections. The library's
 * own consumer is of no use here: it joins a group, where a task wants a range of offsets.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { type Connection, metadataV9 } from '@platformatic/kafka';
import { KindlingError } from '../errors.ts';
import { Brokers } from './brokers.ts';
import { refusal, Setback, UNKNOWN_TOPIC, withErrors } from './failures.ts';
import { byTopic, partitionName } from './partitions.ts';
import type { Address, Cluster } from './tasks.ts';

const FIRST_PAUSE_MILLIS = 25;
const LONGEST_PAUSE_MILLIS = 1000;

/** A broker may hear of a new partition a moment after the others. */
const PROPAGATION_MILLIS = 2000;

export interface Lookup {
  /** Without them, all but Kafka's own. */
  topics?: string[];
  /** Partitions whose absence is believed only after `waitMillis`. */
  expected: string[];
  waitMillis?: number;
  /** Whether a broker that creates topics on first use may do so. */
  mayCreate?: boolean;
}

/** What a leader says of one partition. */
export interface Answer {
  partition: string;
  errorCode: number;
  errorMessage?: string | null;
}

type Question<T> = (connection: Connection, partitions: string[]) => Promise<T[]>;

export class KafkaClient {
  readonly #cluster: Cluster;
  readonly #brokers: Brokers;
  readonly #closing = new AbortController();
  readonly #leaders = new Map<string, Address | undefined>();
  /** The brokers that the latest metadata named. */
  #members: Address[] = [];
  /** The broker that gave it. */
  #informant: Address | undefined;

  constructor(cluster: Cluster) {
    this.#cluster = cluster;
    this.#brokers = new Brokers(cluster);
  }

  /** The partitions that there are now. */
  async partitions(lookup: Lookup): Promise<Set<string>> {
    const deadline = Date.now() + (lookup.waitMillis ?? PROPAGATION_MILLIS);
    for (let tries = 0; ; tries++) {
      const found = await this.persist(() => this.#lookUp(lookup));
      if (lookup.expected.every((name) => found.has(name)) || Date.now() >= deadline) return found;
      await this.#pause(tries);
    }
  }

  /** Has each partition's leader answer without an error. One that does not exist gets no answer. */
  askLeaders<T extends Answer>(partitions: string[], ask: Question<T>): Promise<Map<string, T>> {
    const answers = new Map<string, T>();
    const open = new Set(partitions);

    const askLeader = async (leader: Address | undefined, led: string[]) => {
      if (!leader) throw new Setback(`The partition ${led[0]} has no leader.`);
      const given = await this.#send(leader, (connection) => ask(connection, led));
      for (const answer of given.filter(({ errorCode }) => errorCode === 0)) {
        answers.set(answer.partition, answer);
        open.delete(answer.partition);
      }
      const failed = given.find(({ errorCode }) => errorCode !== 0);
      if (failed) throw refusal(failed.partition, failed.errorCode, failed.errorMessage);
      if (given.length < led.length) throw new Setback('A broker is throttling this client.');
    };

    return this.persist(async () => {
      const unplaced = [...open].filter((name) => !this.#leaders.get(name));
      for (const name of await this.#place(unplaced)) open.delete(name);
      const asked = this.#byLeader(open).map(([leader, led]) => askLeader(leader, led));
      // No request may be left in flight, or its repetition could overtake it.
      const outcomes = await Promise.allSettled(asked);
      for (const name of open) this.#leaders.delete(name);
      const failures = outcomes.flatMap((it) => (it.status === 'rejected' ? [it.reason] : []));
      if (failures.length === 0) return answers;
      throw failures.find((failure) => !(failure instanceof Setback)) ?? failures[0];
    });
  }

  /** Tries again after each setback, for as long as the options allow. */
  async persist<T>(attempt: () => Promise<T>): Promise<T> {
    const { millis, option } = this.#cluster.patience;
    const deadline = Date.now() + millis;
    for (let tries = 0; ; tries++) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof Setback)) throw error;
        if (Date.now() >= deadline) {
          throw new KindlingError(
            `Gave up on Kafka after ${millis} ms, the option ${option}. ${error.message}`,
          );
        }
      }
      await this.#pause(tries);
    }
  }

  /** Also ends whatever is still being tried. */
  close(): void {
    this.#closing.abort();
    this.#brokers.close();
  }

  async #send<T>(broker: Address, request: (connection: Connection) => Promise<T>): Promise<T> {
    this.#closing.signal.throwIfAborted();
    return this.#brokers.send(broker, request);
  }

  #pause(tries: number): Promise<void> {
    const millis = Math.min(LONGEST_PAUSE_MILLIS, FIRST_PAUSE_MILLIS * 2 ** tries);
    return sleep(millis, undefined, { signal: this.#closing.signal });
  }

  /** Learns the leaders of these partitions, and gives those that do not exist. */
  async #place(expected: string[]): Promise<string[]> {
    if (expected.length === 0) return [];
    const topics = byTopic(expected).map(([topic]) => topic);
    const found = await this.partitions({ topics, expected });
    return expected.filter((name) => !found.has(name));
  }

  #byLeader(partitions: Set<string>): [Address | undefined, string[]][] {
    const groups = new Map<string, [Address | undefined, string[]]>();
    for (const name of partitions) {
      const leader = this.#leaders.get(name);
      const key = `${leader?.host}:${leader?.port}`;
      if (!groups.has(key)) groups.set(key, [leader, []]);
      groups.get(key)![1].push(name);
    }
    return [...groups.values()];
  }

  async #lookUp({ topics, mayCreate = false }: Lookup): Promise<Set<string>> {
    const metadata = await this.#askAny((connection) =>
      withErrors(metadataV9.api.async(connection, topics ?? null, mayCreate, false)),
    );
    this.#members = metadata.brokers;
    const brokers = new Map(metadata.brokers.map((broker) => [broker.nodeId, broker]));
    const found = new Set<string>();
    for (const { name, errorCode, isInternal, partitions } of metadata.topics) {
      if (errorCode === UNKNOWN_TOPIC || (isInternal && !topics)) continue;
      if (errorCode !== 0) throw refusal(`the topic ${name}`, errorCode);
      for (const { partitionIndex, leaderId } of partitions) {
        const partition = partitionName(name!, partitionIndex);
        this.#leaders.set(partition, brokers.get(leaderId));
        found.add(partition);
      }
    }
    return found;
  }

  async #askAny<T>(request: (connection: Connection) => Promise<T>): Promise<T> {
    let setback: unknown;
    for (const broker of new Set([this.#informant, ...this.#cluster.servers, ...this.#members])) {
      if (!broker) continue;
      try {
        const answer = await this.#send(broker, request);
        this.#informant = broker;
        return answer;
      } catch (error) {
        if (!(error instanceof Setback)) throw error;
        setback = error;
      }
    }
    throw setback;
  }
}
