/** The `driver` and `executor` sections of a SparkApplication. */
import { z } from 'zod';
import { CPU_QUANTITY } from '../../common/settings/kubernetes.ts';
import * as core from './core-schemas.ts';
import { ignored, jvmOnly } from './ignored-fields.ts';

const memory = z.string().regex(/^[0-9]+(\.[0-9]+)?([kKmMgGtT][iI]?[bB]?)?$/);
const cpu = z.union([z.int().min(0), z.string().regex(CPU_QUANTITY)]);
const mounted = z.object({ name: core.objectName, path: core.absolutePath });

const shared = {
  template: core.podTemplate.describe(
    'A pod to start from, for what no field here covers. The fields here win. Its container named `kindling` or `spark-kubernetes-ROLE`, or else its first, is the main one.',
  ),
  image: core.image.describe('The image for this role alone.'),
  cores: z.int().min(1).describe('The number of cores; for an executor, the tasks run at once.'),
  coreRequest: cpu.describe('The CPU request, such as `500m`. If unset, `cores`.'),
  coreLimit: cpu.describe('The CPU limit.'),
  memory: memory.describe('The memory before overhead. `512m` and `512Mi` are both 512 MiB.'),
  memoryOverhead: memory.describe('Added to `memory` to give the request and the limit.'),
  gpu: z
    .object({ name: z.string().min(1), quantity: z.int().min(1) })
    .describe('An extended resource, such as `nvidia.com/gpu`.'),
  env: z.array(core.envVar).describe('Environment variables.'),
  envFrom: z.array(core.envFrom).describe('Secrets and ConfigMaps to read variables from.'),
  envVars: core.stringMap.describe('An older form of `env`.'),
  envSecretKeyRefs: z
    .record(z.string(), z.object({ name: core.objectName, key: z.string() }))
    .describe('An older form of `env` with `secretKeyRef`.'),
  labels: core.labels.describe("Labels for the pod, besides the application's own."),
  annotations: core.stringMap.describe('Annotations for the pod.'),
  serviceAccount: core.objectName.describe("The pod's service account."),
  secrets: z
    .array(
      mounted.extend({
        secretType: z.enum(['Generic', 'GCPServiceAccount', 'HadoopDelegationToken']).optional(),
      }),
    )
    .describe('Secrets to mount.'),
  configMaps: z.array(mounted).describe('ConfigMaps to mount.'),
  volumeMounts: z.array(core.volumeMount).describe('Where to mount some of `spec.volumes`.'),
  affinity: core.affinity.describe("The pod's affinity."),
  tolerations: z.array(core.toleration).describe("The pod's tolerations."),
  nodeSelector: core.labels.describe('Added to `spec.nodeSelector`.'),
  podSecurityContext: core.podSecurityContext.describe("The pod's security context."),
  securityContext: core.securityContext.describe("The main container's security context."),
  sidecars: z
    .array(core.container)
    .describe('Containers that start before the main one and stop after it.'),
  initContainers: z.array(core.container).describe('Containers that run first, in turn.'),
  priorityClassName: core.objectName.describe("The pod's priority class."),
  schedulerName: z.string().min(1).describe("The pod's scheduler."),
  terminationGracePeriodSeconds: z.int().min(0).describe('The time from SIGTERM to SIGKILL.'),
  ports: z.array(core.containerPort).describe('Ports to declare on the main container.'),
  lifecycle: core.lifecycle.describe("The main container's hooks."),
  hostNetwork: z.boolean().describe("Whether the pod uses its node's network."),
  hostAliases: z.array(core.hostAlias).describe("Entries for the pod's hosts file."),
  dnsConfig: core.dnsConfig.describe("The pod's DNS settings."),
  shareProcessNamespace: z.boolean().describe("Whether the pod's containers see each other."),
  javaOptions: jvmOnly(z.string()),
};

const NO_SERVICE = "executors dial the driver's pod, with no Service";

export const driverSpec = core.fields({
  ...shared,
  podName: ignored(z.string(), "the driver's pod is named after the application"),
  kubernetesMaster: ignored(z.string(), 'the driver uses the cluster that it runs in'),
  serviceAnnotations: ignored(core.stringMap, NO_SERVICE),
  serviceLabels: ignored(core.stringMap, NO_SERVICE),
});

export const executorSpec = core.fields({
  instances: z.int().min(1).describe('The number of executors. If unset, 2.'),
  deleteOnTermination: z
    .boolean()
    .describe('Whether executor pods are deleted when they end. If unset, true.'),
  ...shared,
});

/** What the two roles have in common. */
export type RoleSpec = Pick<z.infer<typeof driverSpec>, keyof typeof shared>;
