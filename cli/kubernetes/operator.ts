import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { z } from 'zod';
import { ENV } from '../../common/environment.ts';
import { KindlingError, messageOf } from '../../common/errors.ts';
import { KubernetesClient } from '../../common/kubernetes/client.ts';
import { connect } from '../../common/kubernetes/connection.ts';
import { servePages } from '../../common/kubernetes/page-server.ts';
import { configureLog } from '../../common/log-settings.ts';
import { log } from '../../common/log.ts';
import { engineSettings } from '../../common/settings/engine.ts';
import { jobDefaults, type JobDefaults } from '../../operator/api/job-defaults.ts';
import { Operator } from '../../operator/operator.ts';

export interface OperatorFlags {
  namespaces?: string;
  defaults: string;
  lease: string;
  leaseSeconds: number;
  workers: number;
  port: number;
  logLevel: string;
  kubeconfig?: string;
}

function parseDefaults(json: string): JobDefaults {
  try {
    return jobDefaults.parse(JSON.parse(json));
  } catch (error) {
    const why = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    throw new KindlingError(`--defaults is not valid: ${why}`);
  }
}

export async function runOperator(flags: OperatorFlags): Promise<never> {
  const { logLevel, master } = engineSettings;
  configureLog({ [logLevel.key]: flags.logLevel, [master.key]: 'k8s' });
  const defaults = parseDefaults(flags.defaults);
  const connection = await connect({ kubeconfig: flags.kubeconfig });
  const operator = new Operator({
    client: new KubernetesClient(connection),
    namespaces: flags.namespaces?.match(/[^,\s]+/g) ?? [],
    defaults,
    workers: flags.workers,
    election: {
      lease: { namespace: connection.namespace, name: flags.lease },
      identity: `${hostname()}_${randomBytes(4).toString('hex')}`,
      leaseSeconds: flags.leaseSeconds,
    },
  });
  const host = process.env[ENV.host] ?? '127.0.0.1';
  await servePages({ host, port: flags.port }, operator.pages());

  const stop = new AbortController();
  for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => stop.abort());
  try {
    await operator.run(stop.signal);
  } catch (error) {
    log.error(messageOf(error));
    process.exit(1);
  }
  process.exit(0);
}
