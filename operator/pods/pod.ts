/** Builds whole pods, so that no webhook has to complete them. */
import { POD_PATHS } from '../../common/kubernetes/launch.ts';
import {
  FILES_CONTAINER,
  fitName,
  LABELS,
  MAIN_CONTAINER,
  type Role,
} from '../../common/kubernetes/names.ts';
import type { Container, Pod, PodSpec } from '../../common/kubernetes/objects.ts';
import { kubernetesSettings } from '../../common/settings/kubernetes.ts';
import type { RoleSpec } from '../api/role-spec.ts';
import { sparkApplicationId, type Blueprint } from './blueprint.ts';
import { environmentOf } from './environment.ts';
import { portsOf, scrapeAnnotations } from './ports.ts';
import { settingsUnder } from './settings.ts';
import { storageOf, urlsFetchedBy } from './storage.ts';

/** The labels by which the objects of an attempt are found. */
export function labelsOf({ app: { metadata }, submissionId }: Blueprint): Record<string, string> {
  return {
    [LABELS.appName]: fitName(metadata.name),
    [LABELS.appUid]: metadata.uid,
    [LABELS.submission]: submissionId,
  };
}

/** A pod of `role`, but for its name, its owner, and its CPU and memory. */
export function podOf(role: Role, blueprint: Blueprint): Pod & { spec: PodSpec } {
  const { app, settings, submissionId } = blueprint;
  const own: RoleSpec = app.spec[role] ?? {};
  const { metadata } = own.template ?? {};
  return {
    metadata: {
      namespace: app.metadata.namespace,
      labels: {
        ...app.metadata.labels,
        ...metadata?.labels,
        ...settingsUnder(`spark.kubernetes.${role}.label.`, settings),
        ...own.labels,
        ...labelsOf(blueprint),
        [LABELS.role]: role,
        'spark-role': role,
        'spark-app-selector': sparkApplicationId(submissionId),
      },
      annotations: {
        'kubectl.kubernetes.io/default-container': MAIN_CONTAINER,
        ...scrapeAnnotations(role, blueprint),
        ...metadata?.annotations,
        ...settingsUnder(`spark.kubernetes.${role}.annotation.`, settings),
        ...own.annotations,
      },
    },
    spec: podSpecOf(role, blueprint, own),
  };
}

function podSpecOf(role: Role, blueprint: Blueprint, own: RoleSpec): PodSpec {
  const { app, settings } = blueprint;
  const template: Partial<PodSpec> = own.template?.spec ?? {};
  const pullSecrets = kubernetesSettings.imagePullSecrets.read(settings)?.match(/[^,\s]+/g) ?? [];
  const securityContext = {
    seccompProfile: { type: 'RuntimeDefault' },
    ...template.securityContext,
    ...own.podSecurityContext,
  };
  const { volumes, ...containers } = containersOf(role, blueprint, own, securityContext);
  return {
    // A variable for each of a namespace's Services can exceed the size of an environment.
    enableServiceLinks: false,
    ...template,
    ...identityOf(role, blueprint),
    ...definedOnly({
      affinity: own.affinity,
      priorityClassName: own.priorityClassName,
      schedulerName: own.schedulerName,
      terminationGracePeriodSeconds: own.terminationGracePeriodSeconds,
      hostNetwork: own.hostNetwork,
      dnsPolicy: template.dnsPolicy ?? (own.hostNetwork ? 'ClusterFirstWithHostNet' : undefined),
      hostAliases: own.hostAliases,
      dnsConfig: own.dnsConfig,
      shareProcessNamespace: own.shareProcessNamespace,
    }),
    ...containers,
    restartPolicy: 'Never',
    securityContext,
    volumes: lastByName([...(template.volumes ?? []), ...volumes]),
    tolerations: [...(template.tolerations ?? []), ...(own.tolerations ?? [])],
    imagePullSecrets: [
      ...(template.imagePullSecrets ?? []),
      ...pullSecrets.map((name) => ({ name })),
    ],
    nodeSelector: {
      ...template.nodeSelector,
      ...settingsUnder('spark.kubernetes.node.selector.', settings),
      ...app.spec.nodeSelector,
      ...own.nodeSelector,
    },
  };
}

/** Executors share the driver's identity, for cloud credentials, but not its right to make pods. */
function identityOf(role: Role, { app, settings, defaults }: Blueprint): Partial<PodSpec> {
  const chosenFor = (each: Role) =>
    kubernetesSettings[`${each}ServiceAccount`].read(settings) ??
    app.spec[each]?.template?.spec?.serviceAccountName;
  const tokenWanted = app.spec[role]?.template?.spec?.automountServiceAccountToken;
  return {
    serviceAccountName: chosenFor(role) ?? chosenFor('driver') ?? defaults.serviceAccount,
    automountServiceAccountToken: tokenWanted ?? (role === 'driver' || !!chosenFor(role)),
  };
}

function containersOf(
  role: Role,
  blueprint: Blueprint,
  own: RoleSpec,
  podSecurity: NonNullable<PodSpec['securityContext']>,
) {
  const { containers = [], initContainers = [] } = own.template?.spec ?? {};
  const mainNames = [MAIN_CONTAINER, `spark-kubernetes-${role}`];
  const base = containers.find(({ name }) => mainNames.includes(name)) ?? containers[0];
  // As init containers that keep running, sidecars stop when the main container does.
  const sidecars = [...containers.filter((each) => each !== base), ...(own.sidecars ?? [])];
  const others = [
    ...initContainers,
    ...(own.initContainers ?? []),
    ...sidecars.map((sidecar) => ({ ...sidecar, restartPolicy: 'Always' })),
  ];

  const { volumes, mounts } = storageOf(role, blueprint, base ?? {}, others);
  const main = { ...mainContainer(role, blueprint, own, base ?? {}), volumeMounts: mounts };
  main.securityContext = restricted(main.securityContext, podSecurity);

  if (role === 'executor' && urlsFetchedBy(role, blueprint).length > 0) {
    const { image, imagePullPolicy, command, workingDir, env, envFrom, securityContext } = main;
    const alike = { image, imagePullPolicy, command, workingDir, env, envFrom, securityContext };
    others.push({ ...alike, name: FILES_CONTAINER, args: ['fetch-files'], volumeMounts: mounts });
  }
  return { volumes, containers: [main], initContainers: others };
}

function mainContainer(
  role: Role,
  blueprint: Blueprint,
  own: RoleSpec,
  base: Partial<Container>,
): Container {
  const { app, settings, defaults } = blueprint;
  const image =
    own.image ?? app.spec.image ?? base.image ?? kubernetesSettings.image.read(settings);
  const gpu = own.gpu && { [own.gpu.name]: String(own.gpu.quantity) };
  return {
    workingDir: POD_PATHS.work,
    terminationMessagePolicy: 'FallbackToLogsOnError',
    ...base,
    name: MAIN_CONTAINER,
    image,
    imagePullPolicy:
      app.spec.imagePullPolicy ??
      base.imagePullPolicy ??
      kubernetesSettings.imagePullPolicy.read(settings),
    command: ['kindling'],
    args: [role],
    env: lastByName(environmentOf(role, blueprint, base.env ?? [])),
    envFrom: [...(defaults.envFrom ?? []), ...(base.envFrom ?? []), ...(own.envFrom ?? [])],
    ports: portsOf(role, blueprint, [...(base.ports ?? []), ...(own.ports ?? [])]),
    lifecycle: own.lifecycle ?? base.lifecycle,
    resources: { ...base.resources, limits: { ...base.resources?.limits, ...gpu } },
    securityContext: { ...base.securityContext, ...own.securityContext },
  };
}

/** Meets the `restricted` Pod Security level, except where the user asks for something else. */
function restricted(
  wanted: Container['securityContext'] = {},
  pod: NonNullable<PodSpec['securityContext']>,
): Container['securityContext'] {
  return {
    runAsNonRoot: pod.runAsNonRoot ?? (wanted.runAsUser ?? pod.runAsUser) !== 0,
    allowPrivilegeEscalation: wanted.privileged ?? false,
    readOnlyRootFilesystem: true,
    ...wanted,
    capabilities: { drop: ['ALL'], ...wanted.capabilities },
  };
}

function definedOnly<T extends object>(object: T): Partial<T> {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Partial<T>;
}

function lastByName<T extends { name: string }>(items: T[]): T[] {
  return items.filter((item) => item === items.findLast(({ name }) => name === item.name));
}
