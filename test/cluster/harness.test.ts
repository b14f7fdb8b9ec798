// The node agent must behave as a kubelet does, or the other cluster tests prove nothing.
import { readFile } from 'node:fs/promises';
import { ListBucketsCommand } from '@aws-sdk/client-s3';
import type { V1Container, V1Pod, V1PodSpec } from '@kubernetes/client-node';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import {
  createBucket,
  createNamespace,
  createS3Secret,
  image,
  s3Client,
  s3Settings,
  waitFor,
  type Namespace,
} from './harness/index.ts';

let namespace: Namespace;

beforeAll(async () => {
  namespace = await createNamespace('harness');
});
afterAll(() => namespace.delete());

const shell = (script: string) => ({ command: ['sh', '-c', script] });
const node = (script: string) => ({ command: ['node', '--input-type=module', '--eval', script] });

/** Answers on port 8080: `/fetch/URL` with whether that URL answers, and all else with `hello`. */
const server = {
  ...node(`
    import { createServer } from 'node:http';
    createServer(async ({ url }, response) => {
      if (!url.startsWith('/fetch/')) return response.end('hello');
      const reply = fetch('http://' + url.slice(7), { signal: AbortSignal.timeout(3000) });
      response.end(await reply.then(() => 'reached', (error) => error.name));
    }).listen(8080);`),
  ports: [{ name: 'http', containerPort: 8080 }],
  readinessProbe: { httpGet: { port: 'http' }, periodSeconds: 1 },
};

function container(name: string, fields: Partial<V1Container>): V1Container {
  const securityContext = {
    allowPrivilegeEscalation: false,
    capabilities: { drop: ['ALL'] },
    ...fields.securityContext,
  };
  return { name, image, ...fields, securityContext };
}

function podManifest(name: string, main: Partial<V1Container>, spec?: Partial<V1PodSpec>) {
  return {
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: { name, labels: { app: name } },
    spec: {
      restartPolicy: 'Never',
      terminationGracePeriodSeconds: 1,
      securityContext: { runAsNonRoot: true, seccompProfile: { type: 'RuntimeDefault' } },
      containers: [container('main', main)],
      ...spec,
    },
  };
}

function startPod(name: string, main: Partial<V1Container>, spec?: Partial<V1PodSpec>) {
  return namespace.apply(podManifest(name, main, spec));
}

function waitForPod(name: string, holds: (pod: V1Pod) => unknown): Promise<V1Pod> {
  return waitFor(`pod ${name} to satisfy ${holds}`, async () => {
    const pod = await namespace.pod(name);
    return Boolean(holds(pod)) && pod;
  });
}

const mainStatus = (pod: V1Pod) => pod.status?.containerStatuses?.[0];
const isReady = (pod: V1Pod) => mainStatus(pod)?.ready;
const hasEnded = (pod: V1Pod) => ['Succeeded', 'Failed'].includes(pod.status?.phase ?? '');

async function runPod(name: string, main: Partial<V1Container>, spec?: Partial<V1PodSpec>) {
  await startPod(name, main, spec);
  const pod = await waitForPod(name, hasEnded);
  const log = await namespace.logs(name);
  return { pod, phase: pod.status?.phase, ...mainStatus(pod)?.state?.terminated, log };
}

function createData(kind: 'ConfigMap' | 'Secret', name: string, entries: Record<string, string>) {
  const field = kind === 'Secret' ? 'stringData' : 'data';
  return namespace.apply({ apiVersion: 'v1', kind, metadata: { name }, [field]: entries });
}

describe('the control plane', () => {
  test('enforces Pod Security', async () => {
    await expect(startPod('lax', {}, { securityContext: {} })).rejects.toThrow(
      /violates PodSecurity/,
    );
  });

  test('enforces quota', async () => {
    await namespace.kubectl(['create', 'quota', 'none', '--hard=count/podtemplates=0']);
    await namespace.kubectl(['wait', 'quota/none', '--for=jsonpath={.status.used}']);
    const template = { spec: { containers: [container('main', {})] } };
    await expect(
      namespace.apply({ apiVersion: 'v1', kind: 'PodTemplate', metadata: { name: 'a' }, template }),
    ).rejects.toThrow(/exceeded quota/);
  });

  test("runs a Deployment's pods, and collects them when it is deleted", async () => {
    const { metadata, spec } = podManifest('pair', shell('sleep 600'), { restartPolicy: 'Always' });
    const { labels } = metadata;
    await namespace.apply({
      apiVersion: 'apps/v1',
      kind: 'Deployment',
      metadata: { name: 'pair' },
      spec: {
        replicas: 2,
        selector: { matchLabels: labels },
        template: { metadata: { labels }, spec },
      },
    });
    await namespace.kubectl(['rollout', 'status', 'deployment/pair']);
    const addresses = (await namespace.pods('app=pair')).map(({ status }) => status?.podIP);
    expect(new Set(addresses).size).toBe(2);

    await namespace.kubectl(['delete', 'deployment/pair']);
    await waitFor('the pods to go', async () => (await namespace.pods('app=pair')).length === 0);
  });

  test("holds a pod's token to its service account's role", async () => {
    await namespace.kubectl(['create', 'serviceaccount', 'reader']);
    await namespace.kubectl(['create', 'role', 'reader', '--verb=list', '--resource=pods']);
    const account = `--serviceaccount=${namespace.name}:reader`;
    await namespace.kubectl(['create', 'rolebinding', 'reader', '--role=reader', account]);
    const mount = '/var/run/secrets/kubernetes.io/serviceaccount';
    const script = node(`
      import { readFileSync } from 'node:fs';
      const headers = { authorization: 'Bearer ' + readFileSync('${mount}/token') };
      const path = '/api/v1/namespaces/' + readFileSync('${mount}/namespace');
      const status = async (host, resource) =>
        (await fetch('https://' + host + path + resource, { headers })).status;
      console.log(await status(process.env.KUBERNETES_SERVICE_HOST, '/pods'));
      console.log(await status('kubernetes.default.svc', '/secrets'));`);
    const env = [{ name: 'NODE_EXTRA_CA_CERTS', value: `${mount}/ca.crt` }];
    const { log } = await runPod('reader', { ...script, env }, { serviceAccountName: 'reader' });
    expect(log).toBe('200\n403\n');
  });
});

describe('a container', () => {
  test('gets its environment from every source', async () => {
    await createData('ConfigMap', 'env', { colour: 'red' });
    await createData('Secret', 'env', { word: 'swordfish' });
    const { log, pod } = await runPod('env', {
      command: ['sh', '-c', 'echo $0 $1 $MAP_colour $word $KEY $IP $APP $MIB $CORES ${NONE-unset}'],
      args: ['$(BOTH)', '$$(BOTH)'],
      resources: { limits: { memory: '64Mi', cpu: '1500m' } },
      envFrom: [{ prefix: 'MAP_', configMapRef: { name: 'env' } }, { secretRef: { name: 'env' } }],
      env: [
        { name: 'KEY', valueFrom: { secretKeyRef: { name: 'env', key: 'word' } } },
        { name: 'COLOUR', valueFrom: { configMapKeyRef: { name: 'env', key: 'colour' } } },
        {
          name: 'NONE',
          valueFrom: { configMapKeyRef: { name: 'none', key: 'a', optional: true } },
        },
        { name: 'BOTH', value: '$(COLOUR)-$(UNKNOWN)' },
        { name: 'IP', valueFrom: { fieldRef: { fieldPath: 'status.podIP' } } },
        { name: 'APP', valueFrom: { fieldRef: { fieldPath: "metadata.labels['app']" } } },
        {
          name: 'MIB',
          valueFrom: { resourceFieldRef: { resource: 'limits.memory', divisor: '1Mi' } },
        },
        { name: 'CORES', valueFrom: { resourceFieldRef: { resource: 'limits.cpu' } } },
      ],
    });
    const ip = pod.status?.podIP;
    expect(log).toBe(`red-$(UNKNOWN) $(BOTH) red swordfish swordfish ${ip} env 64 2 unset\n`);
  });

  test('gets its volumes', async () => {
    await createData('ConfigMap', 'files', { a: 'A', b: 'B' });
    await createData('Secret', 'files', { c: 'C' });
    const name = { path: 'name', fieldRef: { fieldPath: 'metadata.name' } };
    const { log } = await runPod(
      'volumes',
      {
        ...shell(
          'echo M > /memory/m; cat /map/a /etc/b /secret/in/c /self/name /memory/m; touch /map/x',
        ),
        volumeMounts: [
          ...['map', 'secret', 'self', 'memory'].map((name) => ({ name, mountPath: `/${name}` })),
          { name: 'map', mountPath: '/etc/b', subPath: 'b' },
        ],
      },
      {
        volumes: [
          { name: 'map', configMap: { name: 'files' } },
          { name: 'secret', secret: { secretName: 'files', items: [{ key: 'c', path: 'in/c' }] } },
          { name: 'self', downwardAPI: { items: [name] } },
          { name: 'memory', emptyDir: { medium: 'Memory', sizeLimit: '1Mi' } },
        ],
      },
    );
    expect(log).toContain('ABCvolumesM\n');
    expect(log).toContain("'/map/x': Read-only file system");
  });

  test("reads a directory of the node's", async () => {
    const hostPath = { path: import.meta.dirname, type: 'Directory' };
    const main = {
      ...shell('cat /host/harness.test.ts'),
      volumeMounts: [{ name: 'host', mountPath: '/host', readOnly: true }],
    };
    const privileged = await createNamespace('harness', { podSecurity: 'privileged' });
    onTestFinished(() => privileged.delete());
    await privileged.apply(podManifest('host', main, { volumes: [{ name: 'host', hostPath }] }));
    await privileged.kubectl(['wait', 'pod/host', '--for=jsonpath={.status.phase}=Succeeded']);
    expect(await privileged.logs('host')).toBe(await readFile(import.meta.filename, 'utf8'));
  });

  test('runs as the given user, on a read-only root', async () => {
    const securityContext = { runAsUser: 1234, runAsGroup: 5678, readOnlyRootFilesystem: true };
    const { log } = await runPod('user', { ...shell('id; touch /tmp/x'), securityContext });
    expect(log).toContain('uid=1234 gid=5678');
    expect(log).toContain('Read-only file system');
  });

  test('is killed whole when any of its processes passes the memory limit', async () => {
    const hog = 'node --eval "for (const kept = []; ; ) kept.push(Buffer.alloc(1e7, 1))"';
    const resources = { limits: { memory: '100Mi' } };
    const result = await runPod('hog', { ...shell(`${hog}; sleep 600`), resources });
    expect(result).toMatchObject({ phase: 'Failed', reason: 'OOMKilled', exitCode: 137 });
  });

  test('leaves a termination message, from its file or else its log', async () => {
    const terminationMessagePolicy = 'FallbackToLogsOnError';
    const [file, log] = await Promise.all([
      runPod('file', {
        ...shell('echo a; echo b > /dev/termination-log; exit 3'),
        terminationMessagePolicy,
      }),
      runPod('log', { ...shell('echo a; exit 4'), terminationMessagePolicy }),
    ]);
    expect(file).toMatchObject({ phase: 'Failed', reason: 'Error', exitCode: 3, message: 'b\n' });
    expect(log).toMatchObject({ exitCode: 4, message: 'a\n' });
  });

  test('reports a command that does not exist', async () => {
    const result = await runPod('typo', { command: ['kindlign'] });
    expect(result).toMatchObject({ reason: 'StartError', exitCode: 128 });
    expect(result.message).toContain('kindlign');
  });

  test('waits for an image that does not exist', async () => {
    await startPod('no-image', { image: 'localhost/missing:1' });
    const pod = await waitForPod(
      'no-image',
      (pod) => mainStatus(pod)?.state?.waiting?.reason === 'ImagePullBackOff',
    );
    expect(pod.status?.phase).toBe('Pending');
  });

  test('waits for a missing Secret, and starts when it appears', async () => {
    await startPod('late', { ...shell('echo $a'), envFrom: [{ secretRef: { name: 'late' } }] });
    const pod = await waitForPod('late', (pod) => mainStatus(pod)?.state?.waiting?.message);
    expect(mainStatus(pod)?.state?.waiting).toEqual({
      reason: 'CreateContainerConfigError',
      message: 'secret "late" not found',
    });
    await createData('Secret', 'late', { a: 'arrived' });
    await waitForPod('late', hasEnded);
    expect(await namespace.logs('late')).toBe('arrived\n');
  });
});

describe('a pod', () => {
  const volumes = [{ name: 'shared', emptyDir: {} }];
  const volumeMounts = [{ name: 'shared', mountPath: '/shared' }];

  test('runs init containers in order, and stops its sidecar last', async () => {
    const sidecar = {
      ...shell('trap "cat /shared/order; exit" TERM; echo 2 >> /shared/order; sleep 600 & wait'),
      restartPolicy: 'Always',
      startupProbe: {
        exec: { command: ['grep', '2', '/shared/order'] },
        periodSeconds: 1,
        failureThreshold: 60,
      },
    };
    const initContainers = [
      container('first', { ...shell('echo 1 >> /shared/order'), volumeMounts }),
      container('sidecar', { ...sidecar, volumeMounts }),
    ];
    const main = { ...shell('echo 3 >> /shared/order'), volumeMounts };
    const spec = { volumes, initContainers, terminationGracePeriodSeconds: 30 };
    expect((await runPod('order', main, spec)).phase).toBe('Succeeded');
    expect(await namespace.kubectl(['logs', 'order', '--container=sidecar'])).toBe('1\n2\n3\n');
  });

  test('fails when an init container does', async () => {
    await startPod('bad-init', shell('true'), {
      initContainers: [container('init', shell('exit 1'))],
    });
    const pod = await waitForPod('bad-init', hasEnded);
    expect(pod.status?.phase).toBe('Failed');
    expect(mainStatus(pod)?.state?.waiting?.reason).toBe('PodInitializing');
  });

  test('restarts a container that fails its liveness probe', async () => {
    const main = {
      ...shell('test -e /shared/ran && exit; touch /shared/ran; echo first; sleep 600'),
      livenessProbe: { httpGet: { port: 8080 }, initialDelaySeconds: 2, failureThreshold: 1 },
      volumeMounts,
    };
    const { pod, phase } = await runPod('revived', main, { volumes, restartPolicy: 'OnFailure' });
    expect(phase).toBe('Succeeded');
    expect(mainStatus(pod)).toMatchObject({
      restartCount: 1,
      lastState: { terminated: { exitCode: 137 } },
    });
    expect(await namespace.kubectl(['logs', 'revived', '--previous'])).toBe('first\n');
  });

  test('gets SIGTERM on deletion, and SIGKILL after its grace period', async () => {
    const script = 'trap "echo term" TERM; touch /tmp/up; while true; do sleep 600 & wait; done';
    const readinessProbe = { exec: { command: ['test', '-e', '/tmp/up'] }, periodSeconds: 1 };
    await startPod('stubborn', { ...shell(script), readinessProbe });
    await waitForPod('stubborn', isReady);
    const finalizers = (value: string) =>
      namespace.kubectl([
        'patch',
        'pod/stubborn',
        '--type=merge',
        `--patch={"metadata":{"finalizers":${value}}}`,
      ]);
    await finalizers('["test.kindling.dev/hold"]');

    const followed = namespace.kubectl(['logs', 'stubborn', '--follow']);
    await namespace.kubectl(['delete', 'pod/stubborn', '--grace-period=5', '--wait=false']);
    expect(await followed).toBe('term\n');
    const pod = await waitForPod('stubborn', hasEnded);
    expect(mainStatus(pod)?.state?.terminated).toMatchObject({ exitCode: 137, reason: 'Error' });

    await finalizers('null');
    await waitFor('the pod to go', async () => (await namespace.pods('app=stubborn')).length === 0);
  });
});

describe('the network', () => {
  const fetchFrom = (pod: string, host: string) => namespace.httpGet(pod, 8080, `/fetch/${host}`);
  let leftAddress: string;
  let rightAddress: string;

  beforeAll(async () => {
    const start = async (name: string) => {
      await startPod(name, server);
      return `${(await waitForPod(name, isReady)).status?.podIP}:8080`;
    };
    [leftAddress, rightAddress] = await Promise.all([start('left'), start('right')]);
  });

  test('lets pods reach a Service by name', async () => {
    await namespace.kubectl(['expose', 'pod/right', '--port=80', '--target-port=http']);
    await waitFor('the Service', async () => (await fetchFrom('left', 'right')) === 'reached');
    expect(await fetchFrom('right', `right.${namespace.name}.svc`)).toBe('reached');
  });

  test('cuts a pod off in silence, and restores it', async () => {
    await namespace.disconnect('left');
    const attempts = await Promise.all([
      fetchFrom('left', rightAddress),
      fetchFrom('right', leftAddress),
      fetchFrom('left', new URL(s3Settings().podEndpoint).host),
    ]);
    expect(attempts).toEqual(['TimeoutError', 'TimeoutError', 'TimeoutError']);

    await namespace.reconnect('left');
    expect(await fetchFrom('left', rightAddress)).toBe('reached');
  });
});

describe('the S3 server', () => {
  test('serves the same objects to this machine and to pods', async () => {
    const bucket = await createBucket('harness');
    await bucket.put('in', 'a\nb\n');
    await createS3Secret(namespace, 's3');
    const script = node(`
      import { S3 } from '@aws-sdk/client-s3';
      const [s3, Bucket] = [new S3({ forcePathStyle: true }), '${bucket.name}'];
      const text = await (await s3.getObject({ Bucket, Key: 'in' })).Body.transformToString();
      await s3.putObject({ Bucket, Key: 'out/0', Body: text.toUpperCase() });`);
    const result = await runPod('copy', { ...script, envFrom: [{ secretRef: { name: 's3' } }] });
    expect(result).toMatchObject({ phase: 'Succeeded', log: '' });
    expect(await bucket.lines('out/')).toEqual(['A', 'B']);
  });

  test('refuses a wrong key', async () => {
    const client = s3Client({ ...s3Settings(), secretAccessKey: 'wrong' });
    await expect(client.send(new ListBucketsCommand())).rejects.toMatchObject({
      name: 'SignatureDoesNotMatch',
    });
  });
});
