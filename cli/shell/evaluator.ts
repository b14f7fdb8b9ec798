import { type Runtime, Session } from 'node:inspector';
import { runInNewContext } from 'node:vm';
import { codeOf, KindlingError } from '../../common/errors.ts';

const HANDLES = 'shell';
const TRAY = 'ǃtray';

/** Lets Ctrl-C break a busy loop, which would keep this process from ever reading the key. */
function interruptibly(run: () => void): void {
  const { stdin } = process;
  const wasRaw = stdin.isTTY && stdin.isRaw;
  if (wasRaw) stdin.setRawMode(false);
  try {
    runInNewContext('run()', { run }, { breakOnSigint: true });
  } catch (error) {
    if (codeOf(error) !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
    throw new KindlingError('Interrupted.');
  } finally {
    if (wasRaw) stdin.setRawMode(true);
  }
}

/**
 * Evaluates as a browser's console does. Unlike `node:repl`, that lets a `const` be declared again,
 * and lets one whose initialiser threw be declared at all.
 */
export class Evaluator {
  readonly #session = new Session();
  readonly #tray: { value?: unknown } = {};
  readonly #trayId: string;
  #count = 0;

  constructor() {
    this.#session.connect();
    Reflect.set(globalThis, TRAY, this.#tray);
    const { result } = this.#post<Runtime.EvaluateReturnType>('Runtime.evaluate', {
      expression: TRAY,
    });
    Reflect.deleteProperty(globalThis, TRAY);
    this.#trayId = result.objectId!;
  }

  /** If the script's value is a promise, as an action's is, resolves with that promise's value. */
  evaluate(script: string): Promise<unknown> {
    const expression = `${script}\n//# sourceURL=input-${++this.#count}`;
    const params = { expression, replMode: true, objectGroup: HANDLES };
    return new Promise((resolve, reject) => {
      const settle = (error: Error | null, outcome?: object) => {
        if (error) return reject(new KindlingError(`The evaluation stopped. ${error.message}.`));
        const { result, exceptionDetails } = outcome as Runtime.EvaluateReturnType;
        const value = this.#localValue(exceptionDetails?.exception ?? result);
        this.#post('Runtime.releaseObjectGroup', { objectGroup: HANDLES });
        if (exceptionDetails) reject(value);
        else resolve(value);
      };
      interruptibly(() => this.#session.post('Runtime.evaluate', params, settle));
    });
  }

  /** The names declared with `let`, `const` or `class`, which the global object lacks. */
  lexicalNames(): string[] {
    type Result = Runtime.GlobalLexicalScopeNamesReturnType;
    return this.#post<Result>('Runtime.globalLexicalScopeNames', {}).names;
  }

  /** The value of an expression, unless finding it would change anything. */
  peek(expression: string): unknown {
    const { result, exceptionDetails } = this.#post<Runtime.EvaluateReturnType>(
      'Runtime.evaluate',
      { expression, throwOnSideEffect: true, objectGroup: HANDLES },
    );
    return exceptionDetails ? undefined : this.#localValue(result);
  }

  #localValue({ objectId, value, unserializableValue }: Runtime.RemoteObject): unknown {
    if (objectId === undefined && unserializableValue === undefined) return value;
    this.#post('Runtime.callFunctionOn', {
      objectId: this.#trayId,
      functionDeclaration: 'function (value) { this.value = value; }',
      arguments: [{ objectId, unserializableValue }],
    });
    const local = this.#tray.value;
    this.#tray.value = undefined;
    return local;
  }

  #post<Result>(method: string, params: object): Result {
    let answer: unknown;
    this.#session.post(method, params, (_error, result) => (answer = result));
    return answer as Result;
  }
}
