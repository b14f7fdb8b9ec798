import { describe, expect, test } from 'vitest';
import type { EnvVar, Pod } from '../../../common/kubernetes/objects.ts';
import { settingsOf } from '../../../operator/pods/settings.ts';
import { driverPod, launchSecret, uiService } from '../../../operator/pods/submission.ts';
import { problemWith } from '../../../operator/pods/validation.ts';
import { full, identity, type Full } from '../support/kinds.ts';
import { DEFAULTS, MAIN } from '../support/stand-in-cluster.ts';

function build(fields: object, defaults: object = DEFAULTS) {
  const spec = { mainApplicationFile: MAIN, ...fields };
  const metadata = { ...identity('pi', 'jobs'), labels: { team: 'data' } };
  const settings = settingsOf(spec, defaults);
  const blueprint = { app: { metadata, spec }, submissionId: 'abc', settings, defaults };
  const { stringData } = full(launchSecret(blueprint, 'the-token'));
  const driver = full(driverPod(blueprint));
  return {
    driver,
    main: driver.spec.containers[0]!,
    executor: JSON.parse(stringData['executor-pod.json']!) as Full<Pod>,
    settings: JSON.parse(stringData['launch.json']!).settings,
    service: full(uiService(blueprint)),
  };
}

const names = (items: { name: string }[]) => items.map(({ name }) => name);
const variable = ({ env }: { env: EnvVar[] }, wanted: string) =>
  env.find(({ name }) => name === wanted)!;

describe('resources', () => {
  test.for([
    [{}, '1408Mi'],
    [{ memory: '512m' }, '896Mi'],
    [{ memory: '512Mi' }, '896Mi'],
    [{ memory: '10g' }, '11264Mi'],
    [{ memory: '1.5Gi', memoryOverhead: '100' }, '1636Mi'],
  ])('%j has the request and limit %s', ([driver, memory]) => {
    expect(build({ driver }).main.resources).toEqual({
      requests: { cpu: '1', memory },
      limits: { memory },
    });
  });

  test.for([
    [{ cores: 2, coreRequest: '500m', coreLimit: 3 }, '500m', '3'],
    [{ cores: 1, coreLimit: '1200m' }, '1', '1200m'],
    [{ cores: 2, coreLimit: '500m' }, '500m', '500m'],
  ])('%j asks for the CPU %s', ([driver, request, limit]) => {
    const { requests, limits } = build({ driver }).main.resources;
    expect([requests.cpu, limits.cpu]).toEqual([request, limit]);
  });

  test("the driver's heap is its memory, and a GPU is a limit", () => {
    const env = [{ name: 'NODE_OPTIONS', value: '--trace-warnings' }];
    const gpu = { name: 'nvidia.com/gpu', quantity: 2 };
    const { main } = build({ driver: { memory: '2g', env, gpu } });
    expect(variable(main, 'NODE_OPTIONS').value).toBe('--max-old-space-size=2048 --trace-warnings');
    expect(main.resources.limits['nvidia.com/gpu']).toBe('2');
  });
});

test("fields win over sparkConf, which wins over the chart's defaults", () => {
  const sparkConf = { a: 'chart', b: 'chart' };
  const { settings, main } = build(
    {
      sparkConf: {
        b: 'app',
        'spark.executor.cores': '8',
        'spark.kubernetes.container.image': 'mine',
      },
      hadoopConf: { 'fs.s3a.endpoint': 'http://store' },
      executor: { cores: 2, instances: 3 },
      dynamicAllocation: { enabled: true, minExecutors: 0, shuffleTrackingTimeout: 500 },
    },
    { ...DEFAULTS, sparkConf },
  );
  expect(main.image).toBe('mine');
  expect(settings).toMatchObject({
    a: 'chart',
    b: 'app',
    'spark.master': 'k8s',
    'spark.app.name': 'pi',
    'spark.hadoop.fs.s3a.endpoint': 'http://store',
    'spark.executor.cores': '2',
    'spark.executor.instances': '3',
    'spark.dynamicAllocation.enabled': 'true',
    'spark.dynamicAllocation.minExecutors': '0',
    'spark.dynamicAllocation.shuffleTracking.timeout': '500ms',
  });
});

test('no pod holds the token, a setting or an argument', () => {
  const hadoopConf = { 'fs.s3a.secret.key': 'the-key' };
  const { driver, executor } = build({ hadoopConf, arguments: ['the-password'] });
  expect(JSON.stringify([driver, executor])).not.toMatch(/the-(token|key|password)/);
});

describe('security', () => {
  test('is restricted by default, and executors get no API token', () => {
    const { driver, executor } = build({});
    for (const { spec } of [driver, executor]) {
      expect(spec.serviceAccountName).toBe('kindling-job');
      expect(spec.securityContext).toEqual({ seccompProfile: { type: 'RuntimeDefault' } });
      expect(spec.containers[0]!.securityContext).toEqual({
        runAsNonRoot: true,
        allowPrivilegeEscalation: false,
        readOnlyRootFilesystem: true,
        capabilities: { drop: ['ALL'] },
      });
    }
    expect(driver.spec.automountServiceAccountToken).toBe(true);
    expect(executor.spec.automountServiceAccountToken).toBe(false);
  });

  test('yields to what the user asks for', () => {
    const { main, executor } = build({
      driver: {
        podSecurityContext: { runAsUser: 0 },
        securityContext: { readOnlyRootFilesystem: false },
      },
      executor: { serviceAccount: 'reader' },
    });
    expect(main.securityContext).toMatchObject({
      runAsNonRoot: false,
      readOnlyRootFilesystem: false,
    });
    expect(executor.spec).toMatchObject({
      serviceAccountName: 'reader',
      automountServiceAccountToken: true,
    });
  });
});

test('a template is the base that the fields are laid over', () => {
  const template = {
    metadata: { labels: { from: 'template', 'spark-role': 'forged' } },
    spec: {
      runtimeClassName: 'gvisor',
      priorityClassName: 'low',
      restartPolicy: 'Always',
      nodeSelector: { disk: 'ssd' },
      containers: [
        { name: 'proxy', image: 'proxy' },
        { name: 'spark-kubernetes-driver', env: [{ name: 'A', value: 'template' }] },
      ],
    },
  };
  const { driver, main } = build({
    nodeSelector: { pool: 'batch' },
    driver: {
      template,
      priorityClassName: 'high',
      env: [{ name: 'A', value: 'field' }],
      initContainers: [{ name: 'prepare', image: 'tools' }],
      sidecars: [{ name: 'logs', image: 'logs' }],
    },
  });
  expect(driver.metadata.labels).toMatchObject({
    team: 'data',
    from: 'template',
    'spark-role': 'driver',
  });
  expect(driver.spec).toMatchObject({
    runtimeClassName: 'gvisor',
    priorityClassName: 'high',
    restartPolicy: 'Never',
    nodeSelector: { disk: 'ssd', pool: 'batch' },
    initContainers: [
      { name: 'prepare' },
      { name: 'proxy', restartPolicy: 'Always' },
      { name: 'logs', restartPolicy: 'Always' },
    ],
  });
  expect(names(driver.spec.containers)).toEqual(['kindling']);
  expect(variable(main, 'A').value).toBe('field');
});

test('a pod gets only the volumes that it mounts, and a writable local folder', () => {
  const { driver, executor, settings } = build({
    volumes: [{ name: 'spark-local-dir-1', hostPath: { path: '/mnt' } }],
    executor: { volumeMounts: [{ name: 'spark-local-dir-1', mountPath: '/scratch' }] },
    driver: { secrets: [{ name: 'gcp', path: '/gcp', secretType: 'GCPServiceAccount' }] },
  });
  const volumeAt = ({ spec }: Full<Pod>, path: string) => {
    const mount = spec.containers[0]!.volumeMounts.find(({ mountPath }) => mountPath === path);
    return spec.volumes.find(({ name }) => name === mount?.name);
  };
  expect(settings['spark.local.dir']).toBe('/scratch');
  expect(volumeAt(executor, '/scratch')).toMatchObject({ hostPath: { path: '/mnt' } });
  expect(volumeAt(driver, '/scratch')).toMatchObject({ emptyDir: {} });
  expect(volumeAt(driver, '/gcp')).toMatchObject({ secret: { secretName: 'gcp' } });
  expect(names(driver.spec.volumes)).not.toContain('spark-local-dir-1');
});

test("Spark's keys for labels, variables and secrets reach the pods", () => {
  const { executor } = build({
    sparkConf: {
      'spark.kubernetes.executor.label.cost': 'etl',
      'spark.executorEnv.MODE': 'fast',
      'spark.kubernetes.executor.secretKeyRef.KEY': 'keys:api',
    },
  });
  const main = executor.spec.containers[0]!;
  expect(executor.metadata.labels.cost).toBe('etl');
  expect(variable(main, 'MODE').value).toBe('fast');
  expect(variable(main, 'KEY').valueFrom).toEqual({ secretKeyRef: { name: 'keys', key: 'api' } });
});

test('monitoring and sparkUIOptions open their ports', () => {
  const { driver, main, service } = build({
    monitoring: { exposeDriverMetrics: true, prometheus: { port: 9100 } },
    sparkUIOptions: { servicePort: 80, serviceType: 'NodePort' },
  });
  expect(driver.metadata.annotations['prometheus.io/port']).toBe('9100');
  expect(main.ports).toEqual([
    { name: 'metrics', containerPort: 9100 },
    { name: 'spark-ui', containerPort: 4040 },
  ]);
  expect(service.spec).toMatchObject({ type: 'NodePort', ports: [{ port: 80, targetPort: 4040 }] });
});

test.for([
  [false, {}, undefined, undefined],
  [false, { monitoring: { exposeExecutorMetrics: true } }, undefined, '8090'],
  [true, {}, '8090', '8090'],
  [true, { monitoring: { prometheus: { port: 9100 } } }, '9100', '9100'],
  [true, { monitoring: { exposeDriverMetrics: false } }, undefined, '8090'],
  [true, { sparkConf: { 'spark.kindling.kubernetes.driver.metricsPort': '9000' } }, '9000', '8090'],
] as const)("with the chart's metrics %s, %j is scraped on %s and %s", ([on, spec, ...ports]) => {
  const { driver, executor } = build(spec, { ...DEFAULTS, exposeMetrics: on });
  const annotated = [driver, executor].map((pod) => pod.metadata.annotations['prometheus.io/port']);
  expect(annotated).toEqual(ports);
});

test("a user's ports keep their names and numbers", () => {
  const ports = [
    { name: 'metrics', containerPort: 9000 },
    { name: 'web', containerPort: 4040 },
  ];
  const { main } = build({ driver: { ports } }, { ...DEFAULTS, exposeMetrics: true });
  expect(main.ports).toEqual(ports);
});

test.for([
  [{ type: 'Scala' }, 'spec.type: Kindling runs TypeScript and JavaScript'],
  [{ mainApplicationFile: 'job.ts' }, 'spec.mainApplicationFile'],
  [{ deps: { files: ['s3://bucket/job.ts'] } }, 'files are named job.ts'],
  [{ executor: { volumeMounts: [{ name: 'data', mountPath: '/a' }] } }, 'Add it to spec.volumes'],
  [{ sparkConf: { 'spark.kubernetes.driver.limit.cores': 'two' } }, 'a number of cores'],
  [{ executor: { cores: 2, memory: '256m' } }, 'is "256m", but must be at least 328m'],
  [{ driver: { image: 'mine' } }, 'The executor has no image'],
] as [object, string][])('%j cannot run', ([fields, problem]) => {
  const defaults = 'driver' in fields ? {} : DEFAULTS;
  expect(problemWith({ mainApplicationFile: MAIN, ...fields }, defaults)).toContain(problem);
});
