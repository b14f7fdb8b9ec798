/** Reads what JavaScript hides, through an in-process inspector session: synchronous, with no port. */
import type { Debugger, Runtime, Session } from 'node:inspector';
import { createRequire } from 'node:module';
import { KindlingError } from '../../common/errors.ts';

/** One link of a function's scope chain. `variables` is a copy, made at the time of asking. */
export interface Scope {
  /** `Global`, `Script`, `Module`, `Block`, `Closure (name)`… */
  description: string;
  variables: Record<string, unknown>;
}

/** Lines and columns count from zero. */
export type Location = Debugger.Location;

const HANDLES = 'kindling';

/** Values cross between the program and the protocol by being put here. */
const tray: { value?: unknown } = {};
let trayId: string;
let session: Session | undefined;

function connect(): Session {
  if (session) return session;
  const inspector = createRequire(import.meta.url)('node:inspector') as { Session: typeof Session };
  session = new inspector.Session();
  session.connect();

  const key = Symbol.for('kindling.tray');
  Reflect.set(globalThis, key, tray);
  const expression = `globalThis[Symbol.for('kindling.tray')]`;
  trayId = post<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression }).result.objectId!;
  Reflect.deleteProperty(globalThis, key);

  if (!internalsOf(connect, ['[[Scopes]]']).has('[[Scopes]]')) {
    session = undefined;
    throw new KindlingError(
      `Node ${process.version} does not show the variables that a function captures, so Kindling ` +
        'cannot send functions to executors. Use another release of Node.',
    );
  }
  return session;
}

export function post<Result>(method: string, params?: object): Result {
  let outcome: { error: Error | null; result: unknown } | undefined;
  connect().post(method, params, (error, result) => (outcome = { error, result }));
  if (outcome!.error) throw outcome!.error;
  return outcome!.result as Result;
}

/** Posts a command, and returns the notifications of one kind that it caused. */
export function collect<Params>(method: string, notification: string): Params[] {
  const received: Params[] = [];
  const listener = (message: { params: Params }) => received.push(message.params);
  connect().on(notification, listener);
  try {
    post(method);
  } finally {
    connect().off(notification, listener);
  }
  return received;
}

/** Lends the protocol's id for an object. */
export function withObjectId<T>(value: object, use: (objectId: string) => T): T {
  connect();
  tray.value = value;
  try {
    const { result } = post<Runtime.CallFunctionOnReturnType>('Runtime.callFunctionOn', {
      objectId: trayId,
      functionDeclaration: 'function () { return this.value; }',
      objectGroup: HANDLES,
    });
    return use(result.objectId!);
  } finally {
    tray.value = undefined;
    post('Runtime.releaseObjectGroup', { objectGroup: HANDLES });
  }
}

function localValue({ objectId, value, unserializableValue }: Runtime.RemoteObject): unknown {
  if (objectId === undefined && unserializableValue === undefined) return value;
  post('Runtime.callFunctionOn', {
    objectId: trayId,
    functionDeclaration: 'function (value) { this.value = value; }',
    arguments: [{ objectId, unserializableValue }],
  });
  return tray.value;
}

type HiddenProperties = Record<
  'internalProperties' | 'privateProperties',
  Runtime.InternalPropertyDescriptor[] | undefined
>;

/** Those of the named internal slots (`[[Scopes]]`) and private fields (`#count`) that exist. */
export function internalsOf(value: object, names: readonly string[]): Map<string, unknown> {
  return withObjectId(value, (objectId) => {
    const { internalProperties = [], privateProperties = [] } = post<HiddenProperties>(
      'Runtime.getProperties',
      { objectId, ownProperties: true },
    );
    return new Map(
      [...internalProperties, ...privateProperties]
        .filter(({ name, value }) => value && names.includes(name))
        .map(({ name, value }) => [name, localValue(value!)]),
    );
  });
}

/** Where a function was written, and what it can see, innermost first. Native ones have neither. */
export function inspectFunction(fn: object): { location?: Location; scopes: Scope[] } {
  const internals = internalsOf(fn, ['[[FunctionLocation]]', '[[Scopes]]']);
  type Raw = ArrayLike<{ description: string; object: Scope['variables'] }>;
  return {
    location: internals.get('[[FunctionLocation]]') as Location | undefined,
    scopes: Array.from((internals.get('[[Scopes]]') ?? []) as Raw, ({ description, object }) => ({
      description,
      variables: object,
    })),
  };
}
