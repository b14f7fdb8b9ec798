import { collectDefaultMetrics, Gauge, Registry } from 'prom-client';
import { isFinal, stateOf } from './api/application.ts';
import type { Controllers } from './controllers.ts';

/** The operator's metrics, read from the leader's caches at each scrape. */
export function operatorMetrics(leading: () => Controllers | undefined): Registry {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  const gauge = (
    name: string,
    help: string,
    labelNames: string[],
    fill: (gauge: Gauge) => void,
  ) => {
    const collect = function (this: Gauge) {
      this.reset();
      fill(this);
    };
    registry.registerMetric(new Gauge({ name, help, labelNames, collect, registers: [] }));
  };
  const applications = () => leading()?.applications.values() ?? [];

  gauge('kindling_operator_leader', 'Whether this replica leads.', [], (leader) =>
    leader.set(leading() ? 1 : 0),
  );
  gauge('kindling_operator_queue_length', 'Applications waiting for a worker.', [], (length) =>
    length.set(leading()?.applicationQueue.length ?? 0),
  );
  gauge('kindling_operator_peak_memory_bytes', 'The most resident memory so far.', [], (peak) =>
    peak.set(process.resourceUsage().maxRSS * 1024),
  );
  gauge('kindling_applications', 'Applications in each state.', ['namespace', 'state'], (count) => {
    for (const { metadata, status } of applications()) {
      count.inc({ namespace: metadata.namespace, state: stateOf(status) ?? 'NEW' });
    }
  });
  gauge(
    'kindling_application_state_age_seconds',
    'How long each unfinished application has been in its state.',
    ['namespace', 'name', 'state'],
    (age) => {
      for (const { metadata, status } of applications()) {
        const { namespace, name, creationTimestamp } = metadata;
        const state = stateOf(status);
        const since = Date.parse(status?.lastStateChangeTime ?? creationTimestamp!);
        if (isFinal(state)) continue;
        age.set({ namespace, name, state: state ?? 'NEW' }, (Date.now() - since) / 1000);
      }
    },
  );
  return registry;
}
