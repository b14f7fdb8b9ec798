import { expect, onTestFinished, vi } from 'vitest';
import { setLogLevel } from '../../../common/log.ts';
import { Operator, type OperatorOptions } from '../../../operator/operator.ts';
import { ApiServer } from './api-server.ts';
import type { Kinds, Plural } from './kinds.ts';

export const MAIN = 'local:///app/job.ts';
export const DEFAULTS = { image: 'kindling:test', serviceAccount: 'kindling-job' };

/** Resolves with the first result of `check` that does not throw. */
export function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(check, { timeout: 30_000, interval: 10 });
}

/** A stand-in API server, with operators to start on it and a user's view of it. */
export async function standInCluster() {
  setLogLevel('off');
  const api = await ApiServer.start();
  const { store } = api;
  const status = (name: string) => store.get('sparkapplications', name)!.status;

  return {
    api,
    store,
    status,

    startOperator(identity = 'operator', options: Partial<OperatorOptions> = {}) {
      const operator = new Operator({
        client: api.client(identity),
        namespaces: [],
        defaults: DEFAULTS,
        workers: 4,
        election: { lease: { namespace: 'default', name: 'lease' }, identity, leaseSeconds: 15 },
        ...options,
      });
      const stopping = new AbortController();
      const ended = operator.run(stopping.signal).catch((error: Error) => error);
      const stop = () => (stopping.abort(), ended);
      onTestFinished(async () => void (await stop()));
      return { pages: operator.pages(), stop, ended };
    },

    apply(name: string, spec: object = {}, metadata: object = {}) {
      const app = { metadata: { name, ...metadata }, spec: { mainApplicationFile: MAIN, ...spec } };
      return store.create('sparkapplications', app);
    },

    edit(name: string, spec: object) {
      store.patch('sparkapplications', name, { spec });
    },

    /** Waits for a state and, if given, its reason. Resolves with the status. */
    reaches(name: string, state: string, reason?: string) {
      return eventually(() => {
        expect(status(name)?.applicationState).toMatchObject(
          reason ? { state, reason } : { state },
        );
        return status(name);
      });
    },

    /** Waits for an application's driver pod, and patches it. */
    async setDriver(name: string, patch: object) {
      await eventually(() => store.patch('pods', `${name}-driver`, patch));
    },

    /** Waits for an event, and resolves with its message. */
    event(name: string, reason: string): Promise<string> {
      return eventually(
        () =>
          store
            .list('events')
            .find((event) => event.involvedObject.name === name && event.reason === reason)!
            .message,
      );
    },

    /** Every object of a resource that was ever created. */
    created<P extends Plural>(plural: P) {
      return store.history
        .filter((change) => change.plural === plural && change.type === 'ADDED')
        .map(({ object }) => object as Kinds[P]);
    },

    /** The states that an application has been through. */
    statesOf(name: string): string[] {
      return store.history
        .filter(
          ({ plural, object }) => plural === 'sparkapplications' && object.metadata.name === name,
        )
        .flatMap(
          ({ object }) =>
            (object as Kinds['sparkapplications']).status?.applicationState.state ?? [],
        )
        .filter((state, index, all) => state !== all[index - 1]);
    },
  };
}
