import { ENV } from '../../../common/environment.ts';
import { FILES_CONTAINER, MAIN_CONTAINER } from '../../../common/kubernetes/names.ts';
import {
  ownedBy,
  PODS,
  type Container,
  type Pod,
  type Stored,
} from '../../../common/kubernetes/objects.ts';
import { withResources } from '../../../common/kubernetes/pod-resources.ts';
import type { BackendContext } from '../backend.ts';

/**
 * Completes the operator's template. CPU and memory are added here, because the program can still
 * change them in its own settings.
 */
export function executorPod(
  template: Pod,
  { name, executorId }: { name: string; executorId: string },
  driver: Stored<Pod>,
  context: BackendContext,
): Pod {
  const variables = Object.entries({
    [ENV.driverAddress]: context.driverAddress,
    [ENV.executorId]: executorId,
    [ENV.cores]: context.cores,
    [ENV.memory]: context.memory,
  }).map(([variable, value]) => ({ name: variable, value: String(value) }));

  const complete = (container: Container): Container => {
    if (container.name !== MAIN_CONTAINER && container.name !== FILES_CONTAINER) return container;
    const sized = withResources(container, 'executor', context, context.settings);
    return { ...sized, env: [...(container.env ?? []), ...variables] };
  };
  const { containers = [], initContainers = [] } = template.spec ?? {};
  return {
    metadata: {
      ...template.metadata,
      name,
      labels: { ...template.metadata?.labels, 'spark-exec-id': executorId },
      ownerReferences: [ownedBy(PODS, driver)],
    },
    spec: {
      ...template.spec,
      containers: containers.map(complete),
      initContainers: initContainers.map(complete),
    },
  };
}
