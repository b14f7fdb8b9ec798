/** Turns a spec into settings, so that a field and its Spark key end in one place. */
import { engineSettings as engine } from '../../common/settings/engine.ts';
import { kubernetesSettings as kubernetes } from '../../common/settings/kubernetes.ts';
import type { RawSettings, Setting } from '../../common/settings/setting.ts';
import type { ApplicationSpec } from '../api/application-spec.ts';
import type { JobDefaults } from '../api/job-defaults.ts';

type Assignment = [Setting<unknown>, string | number | boolean | undefined];

const DEFAULT_METRICS_PORT = 8090;

/** As in Spark, a volume whose name starts like this holds the shuffle files. */
const LOCAL_DIR_VOLUME = 'spark-local-dir-';

export function assigned(assignments: Assignment[]): RawSettings {
  return Object.fromEntries(
    assignments.flatMap(([{ key }, value]) => (value === undefined ? [] : [[key, String(value)]])),
  );
}

/** The chart's defaults, then `sparkConf` and `hadoopConf`, then the spec's own fields. */
export function settingsOf(spec: ApplicationSpec, defaults: JobDefaults): RawSettings {
  const hadoop = Object.entries(spec.hadoopConf ?? {});
  const localDir = spec.executor?.volumeMounts?.find(({ name }) =>
    name.startsWith(LOCAL_DIR_VOLUME),
  );
  const settings = {
    ...assigned([
      [engine.master, 'k8s'],
      [kubernetes.image, defaults.image],
      [kubernetes.imagePullPolicy, defaults.imagePullPolicy],
      [kubernetes.imagePullSecrets, defaults.imagePullSecrets?.join()],
    ]),
    ...defaults.sparkConf,
    ...assigned([[engine.localDir, localDir?.mountPath]]),
    ...spec.sparkConf,
    ...Object.fromEntries(hadoop.map(([key, value]) => [`spark.hadoop.${key}`, value])),
    ...assigned(fieldsOf(spec)),
  };
  return withMetricsPorts(settings, spec, defaults);
}

/** `monitoring` decides; where it is silent, a port among the settings, and then the chart. */
function withMetricsPorts(
  given: RawSettings,
  { monitoring = {} }: ApplicationSpec,
  defaults: JobDefaults,
): RawSettings {
  const settings = { ...given };
  const port = String(monitoring.prometheus?.port ?? DEFAULT_METRICS_PORT);
  const roles = [
    [kubernetes.driverMetricsPort, monitoring.exposeDriverMetrics],
    [kubernetes.executorMetricsPort, monitoring.exposeExecutorMetrics],
  ] as const;
  for (const [{ key }, isExposed] of roles) {
    if (isExposed) settings[key] = port;
    else if (isExposed === undefined && defaults.exposeMetrics) settings[key] ??= port;
  }
  return settings;
}

function fieldsOf(spec: ApplicationSpec): Assignment[] {
  const { driver = {}, executor = {}, dynamicAllocation: dynamic = {} } = spec;
  const tracking = dynamic.shuffleTrackingTimeout;
  return [
    [kubernetes.image, spec.image],
    [kubernetes.imagePullPolicy, spec.imagePullPolicy],
    [kubernetes.imagePullSecrets, spec.imagePullSecrets?.join()],

    [kubernetes.driverServiceAccount, driver.serviceAccount],
    [kubernetes.driverCores, driver.cores],
    [kubernetes.driverCoreRequest, driver.coreRequest],
    [kubernetes.driverCoreLimit, driver.coreLimit],
    [kubernetes.driverMemory, driver.memory],
    [kubernetes.driverOverhead, driver.memoryOverhead],
    [kubernetes.driverOverheadFactor, spec.memoryOverheadFactor],

    [kubernetes.executorServiceAccount, executor.serviceAccount],
    [engine.executorInstances, executor.instances],
    [engine.executorCores, executor.cores],
    [kubernetes.executorCoreRequest, executor.coreRequest],
    [kubernetes.executorCoreLimit, executor.coreLimit],
    [engine.executorMemory, executor.memory],
    [kubernetes.executorOverhead, executor.memoryOverhead],
    [kubernetes.executorOverheadFactor, spec.memoryOverheadFactor],
    [kubernetes.deleteExecutors, executor.deleteOnTermination],

    [engine.dynamicAllocation, dynamic.enabled],
    [engine.initialExecutors, dynamic.initialExecutors],
    [engine.minExecutors, dynamic.minExecutors],
    [engine.maxExecutors, dynamic.maxExecutors],
    [engine.shuffleTrackingTimeout, tracking === undefined ? undefined : `${tracking}ms`],
  ];
}

/** The families of keys that `settingsUnder` is asked for. */
const KEY_FAMILY =
  /^spark\.kubernetes\.(node\.selector|driverEnv|(driver|executor)\.(label|annotation|secretKeyRef))\./;

/** A sentence for each of Spark's Kubernetes keys that shapes no pod here, such as its volumes. */
export function ignoredSettingsIn({ sparkConf = {} }: ApplicationSpec): string[] {
  const declared = new Set(Object.values({ ...engine, ...kubernetes }).map(({ key }) => key));
  return Object.keys(sparkConf)
    .filter(
      (key) => key.startsWith('spark.kubernetes.') && !declared.has(key) && !KEY_FAMILY.test(key),
    )
    .map(
      (key) =>
        `The setting ${key} is ignored: shape pods with the fields of spec.driver and spec.executor.`,
    );
}

/** The settings whose keys start with `prefix`, under the rest of their keys. */
export function settingsUnder(prefix: string, settings: RawSettings): Record<string, string> {
  return Object.fromEntries(
    Object.entries(settings)
      .filter(([key]) => key.startsWith(prefix))
      .map(([key, value]) => [key.slice(prefix.length), value]),
  );
}
