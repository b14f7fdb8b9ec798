import { readFile } from 'node:fs/promises';
import { KindlingError, messageOf } from '../../../common/errors.ts';
import { KubernetesClient } from '../../../common/kubernetes/client.ts';
import { connect } from '../../../common/kubernetes/connection.ts';
import { PODS } from '../../../common/kubernetes/objects.ts';
import { kubernetesSettings } from '../../../common/settings/kubernetes.ts';
import type { Backend, BackendContext } from '../backend.ts';
import { PodBackend } from './pod-backend.ts';

/** Runs executors as pods, for a driver that the operator started. */
export async function createKubernetesBackend(context: BackendContext): Promise<Backend> {
  const { settings } = context;
  const name = kubernetesSettings.driverPodName.read(settings);
  const templateFile = kubernetesSettings.executorPodFile.read(settings);
  if (!name || !templateFile) {
    throw new KindlingError(
      'The master k8s needs a driver pod that the operator made. Run the program with `kindling submit --master k8s`, or apply a SparkApplication.',
    );
  }

  const connection = await connect();
  const client = new KubernetesClient(connection);
  const namespace = kubernetesSettings.namespace.read(settings) ?? connection.namespace;
  const driver = await client.get(PODS, { namespace, name }).catch((error) => {
    throw new KindlingError(
      `The driver cannot read its own pod: ${messageOf(error)}. Its service account needs the chart's Role for jobs.`,
    );
  });
  if (!driver) throw new KindlingError(`The driver's pod ${name} has been deleted.`);

  const template = JSON.parse(await readFile(templateFile, 'utf8'));
  return new PodBackend(context, client, driver, template);
}
