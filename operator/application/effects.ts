/** What each of a decision's actions does to the cluster. */
import { randomBytes } from 'node:crypto';
import { CONFLICT, refusalOf, tolerate, type Refusal } from '../../common/kubernetes/api-error.ts';
import type { KubernetesClient } from '../../common/kubernetes/client.ts';
import { executorSelector, LABELS } from '../../common/kubernetes/names.ts';
import {
  controllerOf,
  PODS,
  SECRETS,
  SERVICES,
  type KubernetesObject,
  type ObjectName,
  type Pod,
  type Resource,
  type Stored,
} from '../../common/kubernetes/objects.ts';
import { kubernetesSettings } from '../../common/settings/kubernetes.ts';
import type { SparkApplication } from '../api/application.ts';
import { secretName, uiServiceName, type Blueprint } from '../pods/blueprint.ts';
import { driverPod, launchSecret, uiService } from '../pods/submission.ts';

/** Creates an attempt's objects. The driver's pod comes last, so where it exists, all of them do. */
export async function submit(
  client: KubernetesClient,
  blueprint: Blueprint,
): Promise<{ driver: Stored<Pod> } | { refusal: Refusal }> {
  const secret = launchSecret(blueprint, randomBytes(32).toString('hex'));
  const service = uiService(blueprint);
  const pod = driverPod(blueprint);
  try {
    await client.create(SECRETS, secret).catch(tolerate(CONFLICT));
    if (service) await createOrAdopt(client, SERVICES, service, blueprint.app);
    return { driver: await createOrAdopt(client, PODS, pod, blueprint.app) };
  } catch (error) {
    if (!(error instanceof NameTaken)) return { refusal: refusalOf(error as Error) };
    return { refusal: { reason: 'NameTaken', message: error.message, temporary: true } };
  }
}

class NameTaken extends Error {}

async function createOrAdopt<T extends KubernetesObject>(
  client: KubernetesClient,
  resource: Resource<T>,
  object: T,
  owner: Stored<SparkApplication>,
): Promise<Stored<T>> {
  const name = object.metadata as ObjectName;
  const stored =
    (await client.create(resource, object).catch(tolerate(CONFLICT))) ??
    (await client.get(resource, name));
  if (stored && controllerOf(stored)?.uid === owner.metadata.uid) return stored;
  throw new NameTaken(
    `the ${resource.kind} ${name.name} exists and belongs to something else. Delete it, or rename the application`,
  );
}

export async function release(
  client: KubernetesClient,
  { app, submissionId, settings }: Blueprint,
): Promise<void> {
  const { name, namespace } = app.metadata;
  // Read as text, since an application can have failed over this very setting.
  const keep = settings[kubernetesSettings.deleteExecutors.key]?.toLowerCase() === 'false';
  await client.deleteAll(
    PODS,
    {
      namespace,
      labelSelector: executorSelector(submissionId),
      fieldSelector: keep ? 'status.phase=Pending' : undefined,
    },
    { gracePeriodSeconds: 1 },
  );
  await client.delete(SECRETS, { namespace, name: secretName(name, submissionId) });

  if (!app.spec.sparkUIOptions && !app.status?.driverInfo?.webUIServiceName) return;
  const service = await client.get(SERVICES, { namespace, name: uiServiceName(name) });
  if (service?.metadata.labels?.[LABELS.appUid] === app.metadata.uid) {
    await deleteExactly(client, SERVICES, service);
  }
}

/** Spares a later object that has taken the same name. */
export async function deleteExactly(
  client: KubernetesClient,
  resource: Resource<KubernetesObject>,
  { metadata }: Stored<KubernetesObject>,
): Promise<void> {
  await client
    .delete(resource, metadata, { preconditions: { uid: metadata.uid } })
    .catch(tolerate(CONFLICT));
}
