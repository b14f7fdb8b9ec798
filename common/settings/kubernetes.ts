import {
  decimal,
  duration,
  flag,
  integer,
  memory,
  oneOf,
  setting,
  text,
  type SettingType,
} from './setting.ts';

export const CPU_QUANTITY = /^([0-9]+m|[0-9]+(\.[0-9]+)?|\.[0-9]+)$/;

const cpu: SettingType<string> = {
  name: 'CPU',
  expected: 'a number of cores such as 2, 0.5 or 500m',
  parse: (value) => (CPU_QUANTITY.test(value) ? value : undefined),
};

/** The settings of pods, of the operator's handling of an application, and of its submission. */
export const kubernetesSettings = {
  namespace: setting(
    'spark.kubernetes.namespace',
    text,
    undefined,
    "The namespace that `kindling submit` uses. If unset, that of the kubeconfig's context.",
  ),
  image: setting(
    'spark.kubernetes.container.image',
    text,
    undefined,
    "The image of the driver and the executors. If unset, the chart's.",
  ),
  imagePullPolicy: setting(
    'spark.kubernetes.container.image.pullPolicy',
    oneOf('Always', 'IfNotPresent', 'Never'),
    undefined,
    'When the image is pulled. If unset, as the chart says.',
  ),
  imagePullSecrets: setting(
    'spark.kubernetes.container.image.pullSecrets',
    text,
    undefined,
    "The Secrets for pulling the image, with commas between them. If unset, the chart's.",
  ),
  driverServiceAccount: setting(
    'spark.kubernetes.authenticate.driver.serviceAccountName',
    text,
    undefined,
    "The driver's service account. If unset, the chart's.",
  ),
  executorServiceAccount: setting(
    'spark.kubernetes.authenticate.executor.serviceAccountName',
    text,
    undefined,
    "The executors' service account. If unset, the driver's, with no API token mounted.",
  ),
  uploadPath: setting(
    'spark.kubernetes.file.upload.path',
    text,
    undefined,
    'The S3 folder through which `kindling submit` ships a job that is too large for a ConfigMap.',
  ),
  waitForCompletion: setting(
    'spark.kubernetes.submission.waitAppCompletion',
    flag,
    'true',
    'Whether `kindling submit` follows the application until it ends.',
  ),
  driverCores: setting('spark.driver.cores', integer(1), '1', "The cores of the driver's pod."),
  driverMemory: setting(
    'spark.driver.memory',
    memory,
    '1g',
    'The JavaScript heap of a driver in a pod.',
  ),
  driverOverhead: setting(
    'spark.driver.memoryOverhead',
    memory,
    undefined,
    "What the driver's pod may use beyond its memory. If unset, the factor's share, and at least 384m.",
  ),
  executorOverhead: setting(
    'spark.executor.memoryOverhead',
    memory,
    undefined,
    "What an executor's pod may use beyond its memory. If unset, the factor's share, and at least 384m.",
  ),
  driverOverheadFactor: setting(
    'spark.driver.memoryOverheadFactor',
    decimal(0, 100),
    '0.1',
    "The driver's overhead as a share of its memory.",
  ),
  executorOverheadFactor: setting(
    'spark.executor.memoryOverheadFactor',
    decimal(0, 100),
    '0.1',
    "An executor's overhead as a share of its memory.",
  ),
  driverCoreRequest: setting(
    'spark.kubernetes.driver.request.cores',
    cpu,
    undefined,
    "The CPU request of the driver's pod. If unset, its cores.",
  ),
  executorCoreRequest: setting(
    'spark.kubernetes.executor.request.cores',
    cpu,
    undefined,
    "The CPU request of an executor's pod. If unset, its cores.",
  ),
  driverCoreLimit: setting(
    'spark.kubernetes.driver.limit.cores',
    cpu,
    undefined,
    "The CPU limit of the driver's pod.",
  ),
  executorCoreLimit: setting(
    'spark.kubernetes.executor.limit.cores',
    cpu,
    undefined,
    "The CPU limit of an executor's pod.",
  ),
  deleteExecutors: setting(
    'spark.kubernetes.executor.deleteOnTermination',
    flag,
    'true',
    'Whether executor pods are deleted when they end. Those that are kept go with the driver pod.',
  ),
  schedulingTimeout: setting(
    'spark.kindling.kubernetes.schedulingTimeout',
    duration,
    undefined,
    'How long a pod may wait for a node, or a driver for quota, before it fails. If unset, for ever.',
  ),
  startTimeout: setting(
    'spark.kindling.kubernetes.startTimeout',
    duration,
    '10min',
    'How long a pod that has a node may take to start, pulling its image included, before it fails.',
  ),
  driverMetricsPort: setting(
    'spark.kindling.kubernetes.driver.metricsPort',
    integer(1),
    undefined,
    "The port on which a driver's pod serves `/metrics`. The resource's `monitoring` sets it.",
  ),
  executorMetricsPort: setting(
    'spark.kindling.kubernetes.executor.metricsPort',
    integer(1),
    undefined,
    "The same for an executor's pod.",
  ),
  driverPodName: setting(
    'spark.kubernetes.driver.pod.name',
    text,
    undefined,
    "The driver's pod, which owns the executor pods. The operator sets it.",
  ),
  executorPodFile: setting(
    'spark.kubernetes.executor.podTemplateFile',
    text,
    undefined,
    'The file from which the driver makes executor pods. The operator sets it.',
  ),
};
