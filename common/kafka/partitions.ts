/** A partition goes by the name that Kafka gives it, such as `orders-3`, which serves as a key. */

export const partitionName = (topic: string, index: number) => `${topic}-${index}`;

export const topicOf = (partition: string) => partition.slice(0, partition.lastIndexOf('-'));

export const indexOf = (partition: string) =>
  Number(partition.slice(partition.lastIndexOf('-') + 1));

export const isTopicName = (name: string) => /^(?!\.\.?$)[\w.-]{1,249}$/.test(name);

export function byTopic(partitions: Iterable<string>): [topic: string, partitions: string[]][] {
  const topics = new Map<string, string[]>();
  for (const partition of partitions) {
    const topic = topicOf(partition);
    if (!topics.has(topic)) topics.set(topic, []);
    topics.get(topic)!.push(partition);
  }
  return [...topics];
}

/** By topic, and then by number. */
export function comparePartitions(a: string, b: string): number {
  if (topicOf(a) === topicOf(b)) return indexOf(a) - indexOf(b);
  return topicOf(a) < topicOf(b) ? -1 : 1;
}
