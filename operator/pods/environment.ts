import { ENV } from '../../common/environment.ts';
import { LAUNCH_KEYS } from '../../common/kubernetes/launch.ts';
import type { Role } from '../../common/kubernetes/names.ts';
import type { EnvVar } from '../../common/kubernetes/objects.ts';
import { MEBIBYTE } from '../../common/kubernetes/pod-resources.ts';
import { kubernetesSettings } from '../../common/settings/kubernetes.ts';
import type { RoleSpec } from '../api/role-spec.ts';
import { secretName, type Blueprint } from './blueprint.ts';
import { settingsUnder } from './settings.ts';

const ENV_PREFIX = { driver: 'spark.kubernetes.driverEnv.', executor: 'spark.executorEnv.' };

function fromSecret(variable: string, name: string, key: string): EnvVar {
  return { name: variable, valueFrom: { secretKeyRef: { name, key } } };
}

function literals(variables: Record<string, string> = {}): EnvVar[] {
  return Object.entries(variables).map(([name, value]) => ({ name, value }));
}

/** The main container's variables. Of two with one name the later wins, and Kindling's come last. */
export function environmentOf(role: Role, blueprint: Blueprint, fromTemplate: EnvVar[]): EnvVar[] {
  const { app, settings, submissionId } = blueprint;
  const own: RoleSpec = app.spec[role] ?? {};
  const secretKeys = settingsUnder(`spark.kubernetes.${role}.secretKeyRef.`, settings);
  const variables = [
    ...fromTemplate,
    ...literals(settingsUnder(ENV_PREFIX[role], settings)),
    ...Object.entries(secretKeys).map(([variable, reference]) => {
      const [name = '', key = ''] = reference.split(':');
      return fromSecret(variable, name, key);
    }),
    ...(own.secrets ?? [])
      .filter(({ secretType }) => secretType === 'GCPServiceAccount')
      .flatMap(({ path }) => literals({ GOOGLE_APPLICATION_CREDENTIALS: `${path}/key.json` })),
    ...literals(own.envVars),
    ...Object.entries(own.envSecretKeyRefs ?? {}).map(([variable, { name, key }]) =>
      fromSecret(variable, name, key),
    ),
    ...(own.env ?? []),
    { name: ENV.host, valueFrom: { fieldRef: { fieldPath: 'status.podIP' } } },
    fromSecret(ENV.token, secretName(app.metadata.name, submissionId), LAUNCH_KEYS.token),
  ];
  if (role !== 'driver') return variables;

  // Node would size its heap by rules of its own, which leave most of a large pod unused.
  const heap = Math.floor(kubernetesSettings.driverMemory.read(settings) / MEBIBYTE);
  const theirs = variables.findLast(({ name }) => name === 'NODE_OPTIONS');
  if (theirs?.valueFrom) return variables;
  const value = `--max-old-space-size=${heap} ${theirs?.value ?? ''}`.trim();
  return [...variables, { name: 'NODE_OPTIONS', value }];
}
