/** The spec of a SparkApplication, with the field names of Kubeflow's `v1beta2`. */
import { z } from 'zod';
import * as core from './core-schemas.ts';
import { ignored, jvmOnly } from './ignored-fields.ts';
import { driverSpec, executorSpec } from './role-spec.ts';

const WRONG_TYPE =
  'Kindling runs TypeScript and JavaScript, and has no JVM for Java, Scala, Python or R. Port the job and set type: TypeScript';

const type = z
  .string()
  .max(32)
  .refine((name) => name === 'TypeScript' || name === 'JavaScript', WRONG_TYPE)
  .meta(core.rules({ rule: "self in ['TypeScript', 'JavaScript']", message: WRONG_TYPE }));

const fileUrl = z
  .string()
  .regex(/^((local|file):\/\/\/.*[^/]|s3a?:\/\/[^/]+\/.*[^/]|configmap:\/\/[-a-z0-9.]+\/[-\w.]+)$/);

const count = z.int().min(0);
const seconds = z
  .int()
  .min(1)
  .max(2 ** 31 - 1);
const strings = z.array(z.string());
const anything = z.looseObject({});

const restartPolicy = core.fields({
  type: z.enum(['Never', 'OnFailure', 'Always']).describe('When to run again. If unset, `Never`.'),
  onFailureRetries: count.describe('Under `OnFailure`, the runs after the first. If unset, 0.'),
  onFailureRetryInterval: seconds.describe('Seconds before the first new run. If unset, 5.'),
  onSubmissionFailureRetries: count.describe(
    "Under `OnFailure`, the new tries when the driver's pod is refused. If unset, 0.",
  ),
  onSubmissionFailureRetryInterval: seconds.describe(
    'Seconds before the first new try. If unset, 5.',
  ),
});

const dynamicAllocation = core
  .fields({
    enabled: z.boolean().describe('Whether the number of executors follows the backlog of tasks.'),
    initialExecutors: count.describe('The executors to start with.'),
    minExecutors: count.describe('The fewest executors.'),
    maxExecutors: z.int().min(1).describe('The most executors.'),
    shuffleTrackingTimeout: count.describe(
      'Milliseconds that an idle executor is kept for its shuffle data. If unset, while it is needed.',
    ),
    shuffleTrackingEnabled: ignored(z.boolean(), 'shuffle data is always tracked'),
  })
  .meta(
    core.rules(
      ...['minExecutors', 'initialExecutors'].map((field) => ({
        rule: `!has(self.${field}) || !has(self.maxExecutors) || self.${field} <= self.maxExecutors`,
        message: `${field} must not exceed maxExecutors`,
      })),
    ),
  );

const monitoring = core.fields({
  exposeDriverMetrics: z
    .boolean()
    .describe(
      "Whether the driver's pod serves `/metrics` and has `prometheus.io` annotations. If unset, the chart's `metrics.jobs`.",
    ),
  exposeExecutorMetrics: z.boolean().describe("The same for the executors' pods."),
  prometheus: core.fields({
    port: z.int().min(1024).max(49151).describe('The port of `/metrics`. If unset, 8090.'),
    portName: core.dnsLabel.max(15).describe("That port's name. If unset, `metrics`."),
    jmxExporterJar: jvmOnly(z.string()),
    configFile: jvmOnly(z.string()),
    configuration: jvmOnly(z.string()),
  }),
  metricsProperties: jvmOnly(z.string()),
  metricsPropertiesFile: jvmOnly(z.string()),
});

const NO_INGRESS = 'the operator makes no Ingress; point one at the Service of sparkUIOptions';

const sparkUIOptions = core.fields({
  servicePort: core.port.describe("The Service's port. If unset, that of the driver."),
  servicePortName: core.dnsLabel.describe("That port's name. If unset, `spark-driver-ui-port`."),
  serviceType: z.enum(['ClusterIP', 'NodePort', 'LoadBalancer']).describe("The Service's type."),
  serviceAnnotations: core.stringMap.describe('Annotations for the Service.'),
  serviceLabels: core.labels.describe('Labels for the Service.'),
  ingressAnnotations: ignored(core.stringMap, NO_INGRESS),
  ingressTLS: ignored(z.array(anything), NO_INGRESS),
});

const deps = core.fields({
  files: z.array(fileUrl).describe('Files to put in the working folder of every pod.'),
  jars: jvmOnly(strings),
  pyFiles: jvmOnly(strings),
  packages: jvmOnly(strings),
  excludePackages: jvmOnly(strings),
  repositories: jvmOnly(strings),
  archives: ignored(strings, 'archives are not unpacked; use deps.files or an init container'),
});

const NO_BATCH_SCHEDULER = 'set schedulerName and annotations on the driver and the executor';

export const applicationSpec = z.object({
  mainApplicationFile: fileUrl.describe(
    'The program: `local:///path` in the image, `s3://bucket/key` or `configmap://name/key`.',
  ),
  ...core.fields({
    type: type.describe('`TypeScript` or `JavaScript`. If unset, `TypeScript`.'),
    mode: z.enum(['cluster', 'client']).describe('The driver runs in a pod under either value.'),
    arguments: strings.describe("The program's arguments."),
    image: core.image.describe("The image of every pod. If unset, the chart's."),
    imagePullPolicy: core.pullPolicy.describe('When the image is pulled.'),
    imagePullSecrets: z.array(core.objectName).describe('Secrets for pulling the image.'),
    sparkConf: core.stringMap.describe('Settings. A field that says the same thing wins.'),
    hadoopConf: core.stringMap.describe('Settings, each with `spark.hadoop.` put before its key.'),
    deps: deps.describe('What the program needs besides itself.'),
    volumes: z.array(core.volume).describe('Volumes. A pod gets those that it mounts.'),
    nodeSelector: core.labels.describe('The node selector of every pod.'),
    memoryOverheadFactor: z
      .string()
      .regex(/^[0-9]*\.?[0-9]+$/)
      .describe("Each pod's overhead as a share of its memory. If unset, 0.1."),
    driver: driverSpec.describe("The driver's pod."),
    executor: executorSpec.describe("The executors' pods."),
    restartPolicy: restartPolicy.describe('Whether and when the application runs again.'),
    timeToLiveSeconds: count.describe('Seconds after its end at which the resource is deleted.'),
    suspend: z.boolean().describe('Stops the application. Resuming runs it from its start.'),
    dynamicAllocation: dynamicAllocation.describe('Scales the executors with the work.'),
    monitoring: monitoring.describe('Prometheus metrics.'),
    sparkUIOptions: sparkUIOptions.describe(
      "If set, a Service leads to the driver's `spark.ui.port` (4040) while it runs.",
    ),
    sparkVersion: jvmOnly(z.string()),
    mainClass: jvmOnly(z.string()),
    pythonVersion: jvmOnly(z.string()),
    proxyUser: jvmOnly(z.string()),
    sparkConfigMap: jvmOnly(z.string()),
    hadoopConfigMap: jvmOnly(z.string()),
    failureRetries: ignored(z.int(), 'use restartPolicy'),
    retryInterval: ignored(z.int(), 'use restartPolicy'),
    batchScheduler: ignored(z.string(), NO_BATCH_SCHEDULER),
    batchSchedulerOptions: ignored(anything, NO_BATCH_SCHEDULER),
    driverIngressOptions: ignored(z.array(anything), NO_INGRESS),
  }).shape,
});

export type ApplicationSpec = z.infer<typeof applicationSpec>;
