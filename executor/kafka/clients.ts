import { KafkaClient } from '../../common/kafka/client.ts';
import type { Cluster } from '../../common/kafka/tasks.ts';

const MOST_CLIENTS = 16;

/** The most recently used comes last. */
const clients = new Map<string, KafkaClient>();

/** A slot keeps its connections from task to task: a login would take longer than a small batch. */
export function clientOf(cluster: Cluster): KafkaClient {
  const key = JSON.stringify(cluster);
  const client = clients.get(key) ?? new KafkaClient(cluster);
  clients.delete(key);
  clients.set(key, client);
  if (clients.size > MOST_CLIENTS) {
    const [oldKey, oldest] = clients.entries().next().value!;
    clients.delete(oldKey);
    oldest.close();
  }
  return client;
}
