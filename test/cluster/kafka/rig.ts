import { join } from 'node:path';
import type { DataFrame } from 'kindling';
import { onTestFinished } from 'vitest';
import { sessionForFile } from '../../sql/api/support/session.ts';
import { brokersForFile } from './broker.ts';
import { type KafkaRecord, peerForFile } from './peer.ts';

export type Options = Record<string, string | number | boolean>;

export type Rig = Awaited<ReturnType<typeof kafkaForFile>>;

export const numbers = (from: number, until: number) =>
  Array.from({ length: until - from }, (_, i) => from + i);

/** Records whose values are these numbers. */
export const numbered = (from: number, until: number, partition = 0): KafkaRecord[] =>
  numbers(from, until).map((n) => ({ value: String(n), partition }));

export async function numbersIn(records: DataFrame): Promise<number[]> {
  const rows = await records.selectExpr('int(string(value)) AS n').collect();
  return rows.map(({ n }) => n as number);
}

export const sorted = (values: number[]) => values.toSorted((a, b) => a - b);

export async function kafkaForFile() {
  const brokers = await brokersForFile();
  const peer = peerForFile(brokers.java, brokers.servers);
  const { spark, folder } = sessionForFile();
  const all = (options: Options) => ({ 'kafka.bootstrap.servers': brokers.servers, ...options });
  const stream = (options: Options) =>
    spark.readStream.format('kafka').options(all(options)).load();

  /** Starts or restarts the query of this name, which notes the numbers in each of its batches. */
  async function follow(name: string, options: Options, trigger?) {
    const batches: number[][] = [];
    const writer = stream(options)
      .writeStream.option('checkpointLocation', join(folder, name))
      .foreachBatch(async (rows) => void batches.push(sorted(await numbersIn(rows))));
    const query = await (trigger ? writer.trigger(trigger) : writer).start();
    onTestFinished(() => query.stop());
    const seen = async () => {
      await query.processAllAvailable();
      return sorted(batches.flat());
    };
    return { query, batches, seen };
  }

  return {
    ...brokers,
    peer,
    spark,
    folder,
    all,
    stream,
    follow,
    read: (options: Options) => spark.read.format('kafka').options(all(options)).load(),
    write: (rows: DataFrame, options: Options) =>
      rows.write.format('kafka').options(all(options)).save(),
  };
}
