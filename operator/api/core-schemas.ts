/** The parts of Kubernetes' own API that a SparkApplication embeds. */
import { z } from 'zod';
import type { Container, Pod, PodSpec, Volume } from '../../common/kubernetes/objects.ts';

const DNS_LABEL = '[a-z0-9]([-a-z0-9]*[a-z0-9])?';

export const dnsLabel = z
  .string()
  .max(63)
  .regex(new RegExp(`^${DNS_LABEL}$`));

export const objectName = z
  .string()
  .max(253)
  .regex(new RegExp(`^${DNS_LABEL}(\\.${DNS_LABEL})*$`));

export const port = z.int().min(1).max(65535);
export const stringMap = z.record(z.string(), z.string());
export const absolutePath = z.string().regex(/^\//);
export const image = z.string().regex(/^\S+$/);
export const pullPolicy = z.enum(['Always', 'IfNotPresent', 'Never']);

export const labels = z.record(
  z.string(),
  z
    .string()
    .max(63)
    .regex(/^([A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?)?$/),
);

/** An object whose fields are all optional. */
export function fields<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.object(shape).partial();
}

/** A rule in the Common Expression Language, which the API server checks. For `meta`. */
export function rules(...all: { rule: string; message: string }[]) {
  return { 'x-kubernetes-validations': all };
}

/**
 * A type that grows with each Kubernetes release. Its other fields are kept as they are, and the
 * API server checks them when the pod is created.
 */
function open<T>(shape: z.ZodRawShape = {}) {
  return z.looseObject(shape) as z.ZodType as z.ZodType<T>;
}

const reference = z.object({ name: objectName, optional: z.boolean().optional() });
const keyReference = reference.extend({ key: z.string().min(1) });

type EnvSource = NonNullable<NonNullable<Container['env']>[number]['valueFrom']>;

export const envVar = z.object({
  name: z.string().regex(/^[^=]+$/),
  value: z.string().optional(),
  valueFrom: open<EnvSource>({
    secretKeyRef: keyReference.optional(),
    configMapKeyRef: keyReference.optional(),
  }).optional(),
});

export const envFrom = fields({
  prefix: z.string(),
  secretRef: reference,
  configMapRef: reference,
});

export const volume = open<Volume>({ name: dnsLabel });

export const volumeMount = z.object({
  name: dnsLabel,
  mountPath: z.string().min(1),
  ...fields({
    readOnly: z.boolean(),
    recursiveReadOnly: z.enum(['Disabled', 'IfPossible', 'Enabled']),
    subPath: z.string(),
    subPathExpr: z.string(),
    mountPropagation: z.enum(['None', 'HostToContainer', 'Bidirectional']),
  }).shape,
});

export const toleration = fields({
  key: z.string(),
  operator: z.enum(['', 'Exists', 'Equal', 'Lt', 'Gt']),
  value: z.string(),
  effect: z.enum(['', 'NoSchedule', 'PreferNoSchedule', 'NoExecute']),
  tolerationSeconds: z.int(),
});

const requirements = z.array(
  z.object({
    key: z.string(),
    operator: z.enum(['In', 'NotIn', 'Exists', 'DoesNotExist', 'Gt', 'Lt']),
    values: z.array(z.string()).optional(),
  }),
);
const weight = z.int().min(1).max(100);
const nodeTerm = fields({ matchExpressions: requirements, matchFields: requirements });
const selector = fields({ matchLabels: stringMap, matchExpressions: requirements });
const podTerm = fields({
  labelSelector: selector,
  namespaceSelector: selector,
  namespaces: z.array(z.string()),
  matchLabelKeys: z.array(z.string()),
  mismatchLabelKeys: z.array(z.string()),
}).extend({ topologyKey: z.string() });
const podAffinity = fields({
  requiredDuringSchedulingIgnoredDuringExecution: z.array(podTerm),
  preferredDuringSchedulingIgnoredDuringExecution: z.array(
    z.object({ weight, podAffinityTerm: podTerm }),
  ),
});

export const affinity = fields({
  nodeAffinity: fields({
    requiredDuringSchedulingIgnoredDuringExecution: z.object({
      nodeSelectorTerms: z.array(nodeTerm),
    }),
    preferredDuringSchedulingIgnoredDuringExecution: z.array(
      z.object({ weight, preference: nodeTerm }),
    ),
  }),
  podAffinity,
  podAntiAffinity: podAffinity,
});

const id = z.int().min(0);
const profile = z.object({
  type: z.enum(['RuntimeDefault', 'Localhost', 'Unconfined']),
  localhostProfile: z.string().optional(),
});
const identity = {
  runAsUser: id,
  runAsGroup: id,
  runAsNonRoot: z.boolean(),
  seccompProfile: profile,
  appArmorProfile: profile,
  seLinuxOptions: fields({
    user: z.string(),
    role: z.string(),
    type: z.string(),
    level: z.string(),
  }),
};

export const securityContext = fields({
  ...identity,
  privileged: z.boolean(),
  allowPrivilegeEscalation: z.boolean(),
  readOnlyRootFilesystem: z.boolean(),
  procMount: z.enum(['Default', 'Unmasked']),
  capabilities: fields({ add: z.array(z.string()), drop: z.array(z.string()) }),
});

export const podSecurityContext = fields({
  ...identity,
  fsGroup: id,
  fsGroupChangePolicy: z.enum(['OnRootMismatch', 'Always']),
  supplementalGroups: z.array(id),
  supplementalGroupsPolicy: z.enum(['Merge', 'Strict']),
  seLinuxChangePolicy: z.enum(['MountOption', 'Recursive']),
  sysctls: z.array(z.object({ name: z.string(), value: z.string() })),
});

export const containerPort = z.object({
  name: z.string().max(15).optional(),
  containerPort: port,
  protocol: z.enum(['TCP', 'UDP', 'SCTP']).optional(),
});

/** Lists that the operator merges, and so must be able to rely on. */
const mergedLists = fields({
  env: z.array(envVar),
  envFrom: z.array(envFrom),
  volumeMounts: z.array(volumeMount),
  ports: z.array(open()),
}).shape;

export const container = open<Container>({ name: dnsLabel, image, ...mergedLists });

const partialContainer = open<Container>({ name: dnsLabel, ...mergedLists });

export const podTemplate: z.ZodType<Pod> = fields({
  metadata: open<NonNullable<Pod['metadata']>>(fields({ labels, annotations: stringMap }).shape),
  spec: open<PodSpec>(
    fields({
      containers: z.array(partialContainer),
      initContainers: z.array(container),
      volumes: z.array(volume),
      tolerations: z.array(toleration),
      imagePullSecrets: z.array(z.object({ name: objectName })),
      nodeSelector: labels,
    }).shape,
  ),
});

export const lifecycle = open<NonNullable<Container['lifecycle']>>();
export const dnsConfig = open<NonNullable<PodSpec['dnsConfig']>>();
export const hostAlias = z.object({ ip: z.string(), hostnames: z.array(z.string()).optional() });
