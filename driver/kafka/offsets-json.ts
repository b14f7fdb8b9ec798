/** Spark's JSON for offsets, as in `{"orders":{"0":23,"1":7}}`. Checkpoints hold it too. */
import type { Offsets } from '../../common/kafka/offsets.ts';
import {
  byTopic,
  comparePartitions,
  indexOf,
  partitionName,
} from '../../common/kafka/partitions.ts';

export type OffsetsJson = Record<string, Record<string, number>>;

export function fromJson(json: OffsetsJson): Offsets {
  const offsets: Offsets = new Map();
  for (const [topic, partitions] of Object.entries(json)) {
    for (const [index, offset] of Object.entries(partitions)) {
      offsets.set(partitionName(topic, Number(index)), offset);
    }
  }
  return offsets;
}

export function toJson(offsets: Offsets): OffsetsJson {
  const topics = byTopic([...offsets.keys()].sort(comparePartitions));
  return Object.fromEntries(
    topics.map(([topic, names]) => [
      topic,
      Object.fromEntries(names.map((name) => [indexOf(name), offsets.get(name)!])),
    ]),
  );
}
