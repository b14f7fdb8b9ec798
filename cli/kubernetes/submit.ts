import { randomBytes } from 'node:crypto';
import { parse } from 'node:path';
import { stringify } from 'yaml';
import { KindlingError } from '../../common/errors.ts';
import { ApiError, NOT_FOUND } from '../../common/kubernetes/api-error.ts';
import { KubernetesClient, withKind } from '../../common/kubernetes/client.ts';
import { connect } from '../../common/kubernetes/connection.ts';
import { fitName } from '../../common/kubernetes/names.ts';
import {
  CONFIG_MAPS,
  ownedBy,
  SECRETS,
  type KubernetesObject,
  type ObjectName,
  type Resource,
} from '../../common/kubernetes/objects.ts';
import { engineSettings } from '../../common/settings/engine.ts';
import { kubernetesSettings } from '../../common/settings/kubernetes.ts';
import type { RawSettings } from '../../common/settings/setting.ts';
import { Storage } from '../../common/storage/storage.ts';
import { absoluteUrl } from '../../common/storage/url.ts';
import { APPLICATIONS } from '../../operator/api/application.ts';
import { bundleApplication } from '../bundle.ts';
import { followApplication } from './follow.ts';
import { BUNDLE_NAME, manifestsFor, type Manifests } from './manifests.ts';

export interface KubernetesSubmission {
  file: string;
  args: string[];
  settings: RawSettings;
  /** Prints the manifests, and touches neither the cluster nor S3. */
  dryRun?: boolean;
  namespace?: string;
  kubeconfig?: string;
}

/** Ships a program to the cluster and follows it. Resolves with the exit code for the command. */
export async function submitToKubernetes(submission: KubernetesSubmission): Promise<number> {
  const { file, args, settings, kubeconfig } = submission;
  const title =
    engineSettings.appName.key in settings
      ? engineSettings.appName.read(settings)
      : parse(file).name;
  const name = fitName(title.toLowerCase(), `-${randomBytes(3).toString('hex')}`);
  const chosen = submission.namespace ?? kubernetesSettings.namespace.read(settings);
  const waits = kubernetesSettings.waitForCompletion.read(settings);
  const job = { name, args, settings, bundle: await bundleApplication(file) };

  if (submission.dryRun) {
    print(manifestsFor({ ...job, namespace: chosen }));
    return 0;
  }

  const connection = await connect({ kubeconfig, server: serverOf(settings) });
  const client = new KubernetesClient(connection);
  const namespace = chosen ?? connection.namespace;
  const manifests = manifestsFor({ ...job, namespace });
  if (manifests.uploadFolder) await upload(job.bundle, manifests.uploadFolder, settings);
  await create(client, manifests, { namespace, name });
  process.stderr.write(`Created the SparkApplication ${name} in the namespace ${namespace}.\n`);
  return waits ? followApplication(client, { namespace, name }) : 0;
}

/** As in Spark, `k8s://host:port` means HTTPS. */
function serverOf(settings: RawSettings): string | undefined {
  const master = engineSettings.master.read(settings);
  const address = /^k8s:\/\/(.+)$/.exec(master)?.[1];
  const server = address && (address.includes('://') ? address : `https://${address}`);
  if (!server || URL.canParse(server)) return server;
  throw new KindlingError(`The master ${master} holds no URL. Write k8s://https://HOST:PORT.`);
}

function attachmentsOf({ configMap, secret }: Manifests) {
  const attachments: [Resource<KubernetesObject>, KubernetesObject][] = [];
  if (configMap) attachments.push([CONFIG_MAPS, configMap]);
  if (secret) attachments.push([SECRETS, secret]);
  return attachments;
}

function print(manifests: Manifests): void {
  const objects = [
    ...attachmentsOf(manifests).map(([resource, object]) => withKind(resource, object)),
    withKind(APPLICATIONS, manifests.application),
  ];
  // Kubernetes reads YAML 1.1, in which a bare `on` or `no` would not be a string.
  const documents = objects.map((object) => stringify(object, { version: '1.1', lineWidth: 0 }));
  process.stdout.write(documents.join('---\n'));
  if (manifests.uploadFolder) {
    process.stderr.write(`A real run would upload the job to ${manifests.uploadFolder}.\n`);
  }
}

async function upload(bundle: string, folder: string, settings: RawSettings): Promise<void> {
  const storage = new Storage(settings);
  const url = absoluteUrl(folder);
  const jobToken = randomBytes(8).toString('hex');
  const target = { url, format: 'text', compression: 'none', jobToken } as const;
  const { output } = await storage.fileSystem(url);
  try {
    await output.open(target);
    const writer = await output.create(target, BUNDLE_NAME, 0);
    await writer.write(Buffer.from(bundle));
    await output.publish(target, [await writer.finish()]);
  } finally {
    await output.discard(target).finally(() => storage.close());
  }
}

/** The attachments exist before the application that needs them, and then pass to its ownership. */
async function create(client: KubernetesClient, manifests: Manifests, name: ObjectName) {
  const created: Resource<KubernetesObject>[] = [];
  try {
    for (const [resource, object] of attachmentsOf(manifests)) {
      await client.create(resource, object);
      created.push(resource);
    }
    const app = await client.create(APPLICATIONS, manifests.application);
    const metadata = { ownerReferences: [ownedBy(APPLICATIONS, app)] };
    const attachments = [...created];
    created.push(APPLICATIONS);
    for (const resource of attachments) await client.patch(resource, name, { metadata });
  } catch (error) {
    await Promise.allSettled(created.map((resource) => client.delete(resource, name)));
    throw explained(error, name);
  }
}

function explained(error: unknown, { namespace }: ObjectName): unknown {
  if (!(error instanceof ApiError)) return error;
  if (error.status !== NOT_FOUND) {
    return new KindlingError(`The cluster refused the application: ${error.message}`);
  }
  return new KindlingError(
    error.message.startsWith('namespaces')
      ? `The cluster has no namespace ${namespace}. Give --namespace one of the chart's jobNamespaces.`
      : "The cluster has no SparkApplications. Install Kindling's Helm chart.",
  );
}
