/** The objects that one attempt at an application consists of. */
import { LAUNCH_KEYS, POD_PATHS, type Launch } from '../../common/kubernetes/launch.ts';
import { LABELS } from '../../common/kubernetes/names.ts';
import { ownedBy, type Pod, type Secret, type Service } from '../../common/kubernetes/objects.ts';
import { withResources } from '../../common/kubernetes/pod-resources.ts';
import { engineSettings } from '../../common/settings/engine.ts';
import { kubernetesSettings } from '../../common/settings/kubernetes.ts';
import { uiSettings } from '../../common/settings/ui.ts';
import { APPLICATIONS } from '../api/application.ts';
import {
  driverPodName,
  secretName,
  sparkApplicationId,
  uiServiceName,
  type Blueprint,
} from './blueprint.ts';
import { labelsOf, podOf } from './pod.ts';
import { assigned } from './settings.ts';

function metadataOf(blueprint: Blueprint, name: string) {
  const { app } = blueprint;
  // Blocking lets a foreground deletion of the application wait for its driver to stop.
  const ownerReferences = [{ ...ownedBy(APPLICATIONS, app), blockOwnerDeletion: true }];
  return { name, namespace: app.metadata.namespace, labels: labelsOf(blueprint), ownerReferences };
}

/** Settings and arguments may hold credentials, so they travel in a Secret and not in a pod. */
export function launchSecret(blueprint: Blueprint, token: string): Secret {
  const { app, submissionId } = blueprint;
  const { name, namespace } = app.metadata;
  const launch: Launch = {
    version: 1,
    mainApplicationFile: app.spec.mainApplicationFile,
    arguments: app.spec.arguments ?? [],
    files: app.spec.deps?.files ?? [],
    settings: {
      ...assigned([[engineSettings.appName, name]]),
      ...blueprint.settings,
      ...assigned([
        [engineSettings.appId, sparkApplicationId(submissionId)],
        [kubernetesSettings.namespace, namespace],
        [kubernetesSettings.driverPodName, driverPodName(name)],
        [kubernetesSettings.executorPodFile, `${POD_PATHS.launch}/${LAUNCH_KEYS.executorPod}`],
      ]),
    },
  };
  return {
    metadata: metadataOf(blueprint, secretName(name, submissionId)),
    immutable: true,
    stringData: {
      [LAUNCH_KEYS.token]: token,
      [LAUNCH_KEYS.launch]: JSON.stringify(launch),
      [LAUNCH_KEYS.executorPod]: JSON.stringify(podOf('executor', blueprint)),
    },
  };
}

export function driverPod(blueprint: Blueprint): Pod {
  const { app, settings } = blueprint;
  const { metadata, spec } = podOf('driver', blueprint);
  const size = {
    cores: kubernetesSettings.driverCores.read(settings),
    memory: kubernetesSettings.driverMemory.read(settings),
  };
  const main = withResources(spec.containers[0]!, 'driver', size, settings);

  return {
    metadata: {
      ...metadataOf(blueprint, driverPodName(app.metadata.name)),
      labels: metadata?.labels,
      annotations: metadata?.annotations,
    },
    spec: { ...spec, containers: [main] },
  };
}

/** Only for an application that asks, since thousands of Services burden a cluster. */
export function uiService(blueprint: Blueprint): Service | undefined {
  const { app, settings } = blueprint;
  const options = app.spec.sparkUIOptions;
  if (!options) return undefined;
  const metadata = metadataOf(blueprint, uiServiceName(app.metadata.name));
  const targetPort = uiSettings.port.read(settings);
  const { servicePortName: name = 'spark-driver-ui-port', servicePort: port = targetPort } =
    options;
  return {
    metadata: {
      ...metadata,
      labels: { ...options.serviceLabels, ...metadata.labels },
      annotations: options.serviceAnnotations,
    },
    spec: {
      type: options.serviceType,
      selector: { [LABELS.appUid]: app.metadata.uid, [LABELS.role]: 'driver' },
      ports: [{ name, port, targetPort }],
    },
  };
}
