import { type Runtime, Session } from 'node:inspector';

const HANDLES = 'shell';
const TRAY = 'ǃtray';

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
      this.#session.post('Runtime.evaluate', params, (error, outcome) => {
        if (error) return reject(error);
        const { result, exceptionDetails } = outcome as Runtime.EvaluateReturnType;
        const value = this.#localValue(exceptionDetails?.exception ?? result);
        this.#post('Runtime.releaseObjectGroup', { objectGroup: HANDLES });
        if (exceptionDetails) reject(value);
        else resolve(value);
      });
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
