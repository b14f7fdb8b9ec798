/** Kafka's Java client, which writes what Kindling reads and reads what it writes. */
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll } from 'vitest';

type Settings = Record<string, string | number>;

export interface KafkaRecord {
  key?: string | null;
  value?: string | null;
  partition?: number;
  offset?: number;
  timestamp?: number;
  headers?: [string, string | null][];
}

/** It takes one call at a time. */
export function peerForFile(java: string[], servers: string) {
  const source = join(import.meta.dirname, 'Peer.java');
  const child = spawn('java', [...java, source, servers], { stdio: ['pipe', 'pipe', 'ignore'] });
  afterAll(() => void child.kill('SIGKILL'));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const ask = async (verb: string, request: object) => {
    child.stdin.write(`${JSON.stringify({ verb, ...request })}\n`);
    const { value = '{"error":"It has exited."}' } = await lines.next();
    const { result, error } = JSON.parse(value);
    if (error) throw new Error(`Java's client could not ${verb}: ${error}`);
    return result;
  };
  const send = (topic: string, records: KafkaRecord[], settings: Settings = {}) =>
    ask('send', { topic, records, settings });

  return {
    create: (topic: string, partitions = 1, settings: Settings = {}, replicas = 1) =>
      ask('create', { topic, number: partitions, settings, replicas }),
    grow: (topic: string, partitions: number) => ask('grow', { topic, number: partitions }),
    delete: (topic: string) => ask('delete', { topic }),
    /** Removes the records of partition 0 before this offset. */
    expire: (topic: string, offset: number) => ask('expire', { topic, number: offset }),
    send,
    transactor(id: string) {
      const settings = { 'transactional.id': id, 'transaction.timeout.ms': 600_000 };
      return {
        send: (topic: string, records: KafkaRecord[]) => send(topic, records, settings),
        commit: () => ask('commit', { settings }),
        abort: () => ask('abort', { settings }),
      };
    },
    async read(topic: string): Promise<Required<KafkaRecord>[]> {
      const records: Required<KafkaRecord>[] = await ask('read', { topic });
      return records.sort((a, b) => a.partition - b.partition || a.offset - b.offset);
    },
  };
}
