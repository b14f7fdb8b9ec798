/** Which partitions a source reads. */
import { z } from 'zod';
import { byTopic, isTopicName, partitionName } from '../../common/kafka/partitions.ts';
import { pattern } from '../../common/settings/setting.ts';
import { badOption } from '../../common/sql/sources/options.ts';
import { badOptions, itemsOf, jsonOf, type KafkaOptions } from './options.ts';

export interface Subscription {
  /** As Spark shows it, such as `Subscribe[orders]`. */
  description: string;
  /** Without them, any topic may be included. */
  topics?: string[];
  /** The partitions that must exist at the start. */
  required: string[];
  includes(partition: string, topic: string): boolean;
}

const STRATEGIES = { subscribe: ofTopics, subscribePattern: ofPattern, assign: ofPartitions };

const ASSIGNMENT = z.record(z.string().refine(isTopicName), z.array(z.int().min(0)));

export function subscriptionOf(options: KafkaOptions): Subscription {
  const given = Object.entries(STRATEGIES).filter(([name]) => options.text(name) !== undefined);
  if (given.length !== 1) {
    throw badOptions('Give exactly one of the options subscribe, subscribePattern and assign.');
  }
  const [name, strategy] = given[0]!;
  return strategy(options.text(name)!.trim());
}

function ofTopics(text: string): Subscription {
  const topics = [...new Set(itemsOf(text))];
  if (topics.length === 0 || !topics.every(isTopicName)) {
    throw badOption('subscribe', text, "names of topics, as in 'orders,returns'");
  }
  return {
    description: `Subscribe[${topics.join(', ')}]`,
    topics,
    required: topics.map((topic) => partitionName(topic, 0)),
    includes: () => true,
  };
}

function ofPattern(text: string): Subscription {
  const parsed = pattern.parse(text);
  if (!parsed) throw badOption('subscribePattern', text, pattern.expected);
  const whole = new RegExp(`^(?:${parsed.source})$`, parsed.flags);
  return {
    description: `SubscribePattern[${text}]`,
    required: [],
    includes: (_, topic) => whole.test(topic),
  };
}

function ofPartitions(text: string): Subscription {
  const topics = Object.entries(ASSIGNMENT.safeParse(jsonOf(text)).data ?? {});
  const assigned = new Set(
    topics.flatMap(([topic, indexes]) => indexes.map((index) => partitionName(topic, index))),
  );
  if (assigned.size === 0) throw badOption('assign', text, 'JSON such as {"orders":[0,1]}');
  return {
    description: `Assign[${[...assigned].join(', ')}]`,
    topics: byTopic(assigned).map(([topic]) => topic),
    required: [...assigned],
    includes: (partition) => assigned.has(partition),
  };
}
