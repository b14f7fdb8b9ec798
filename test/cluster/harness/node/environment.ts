import type { V1Container, V1EnvVarSource } from '@kubernetes/client-node';
import { apiServiceIp } from '../addresses.ts';
import type { Image } from '../images/store.ts';
import { hostnameOf, type Sandbox } from './pod.ts';
import { fieldValue, readData, resourceValue } from './references.ts';

/** A container's command line and environment, from its spec over its image's defaults. */
export async function resolveCommand(
  sandbox: Sandbox,
  container: V1Container,
  { config }: Image,
): Promise<{ args: string[]; env: string[] }> {
  const variables = await resolveVariables(sandbox, container);
  const [command, args] = [container.command, container.args].map((words) =>
    words?.map((word) => expand(word, variables)),
  );
  const defaults = [...(config.Env ?? []), `HOSTNAME=${hostnameOf(sandbox.pod)}`];
  return {
    args: [...(command ?? config.Entrypoint ?? []), ...(args ?? (command ? [] : config.Cmd) ?? [])],
    env: [
      ...defaults.filter((entry) => !variables.has(entry.slice(0, entry.indexOf('=')))),
      ...[...variables].map(([name, value]) => `${name}=${value}`),
    ],
  };
}

async function resolveVariables(sandbox: Sandbox, container: V1Container) {
  const variables = new Map([
    ['KUBERNETES_SERVICE_HOST', apiServiceIp],
    ['KUBERNETES_SERVICE_PORT', '443'],
  ]);
  for (const { prefix = '', configMapRef, secretRef } of container.envFrom ?? []) {
    const kind = secretRef ? 'secret' : 'configmap';
    for (const [key, value] of await readData(sandbox.pod, kind, secretRef ?? configMapRef ?? {})) {
      variables.set(prefix + key, value.toString());
    }
  }
  for (const { name, value = '', valueFrom } of container.env ?? []) {
    const resolved = valueFrom
      ? await readSource(sandbox, container, valueFrom)
      : expand(value, variables);
    if (resolved !== undefined) variables.set(name, resolved);
  }
  return variables;
}

async function readSource(sandbox: Sandbox, container: V1Container, source: V1EnvVarSource) {
  const { pod } = sandbox;
  if (source.fieldRef) return fieldValue(sandbox, source.fieldRef);
  if (source.resourceFieldRef) return resourceValue(pod, source.resourceFieldRef, container.name);

  const selector = source.secretKeyRef ?? source.configMapKeyRef;
  if (!selector) throw new Error(`the test node does not support ${Object.keys(source)}`);
  const data = await readData(pod, source.secretKeyRef ? 'secret' : 'configmap', selector);
  if (!data.has(selector.key) && !selector.optional) {
    const owner = `${source.secretKeyRef ? 'Secret' : 'ConfigMap'} ${pod.metadata.namespace}`;
    throw new Error(`couldn't find key ${selector.key} in ${owner}/${selector.name}`);
  }
  return data.get(selector.key)?.toString();
}

/** `$(NAME)` becomes the variable's value if there is one, and `$$` becomes `$`. */
function expand(text: string, variables: Map<string, string>): string {
  return text.replace(/\$\$|\$\(([^)]*)\)/g, (match, name: string | undefined) =>
    name === undefined ? '$' : (variables.get(name) ?? match),
  );
}
