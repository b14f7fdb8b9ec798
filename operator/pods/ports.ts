/** The ports on which a pod can be watched. They have names, for PodMonitors and NetworkPolicies. */
import type { Role } from '../../common/kubernetes/names.ts';
import type { Container } from '../../common/kubernetes/objects.ts';
import { kubernetesSettings } from '../../common/settings/kubernetes.ts';
import { uiSettings } from '../../common/settings/ui.ts';
import type { Blueprint } from './blueprint.ts';

type Ports = NonNullable<Container['ports']>;

export function scrapeAnnotations(role: Role, { settings }: Blueprint): Record<string, string> {
  const port = kubernetesSettings[`${role}MetricsPort`].read(settings);
  if (port === undefined) return {};
  return {
    'prometheus.io/scrape': 'true',
    'prometheus.io/port': String(port),
    'prometheus.io/path': '/metrics',
  };
}

/** The user's ports, and those of Kindling whose names and numbers they leave free. */
export function portsOf(role: Role, { app, settings }: Blueprint, declared: Ports): Ports {
  const servesUi = role === 'driver' && uiSettings.enabled.read(settings);
  const wanted = [
    {
      name: app.spec.monitoring?.prometheus?.portName ?? 'metrics',
      containerPort: kubernetesSettings[`${role}MetricsPort`].read(settings),
    },
    { name: 'spark-ui', containerPort: servesUi ? uiSettings.port.read(settings) : undefined },
  ];
  const ports = [...declared];
  for (const { name, containerPort } of wanted) {
    const isTaken = ports.some(
      (port) => port.name === name || port.containerPort === containerPort,
    );
    if (containerPort && !isTaken) ports.push({ name, containerPort });
  }
  return ports;
}
