/** Runs a program against stand-ins, which write down each call as a line of PySpark. */
import type { Kit, Run } from './program.ts';

const CODE = Symbol('code');

const METHODS: Record<string, string> = {
  eq: '__eq__',
  equalTo: '__eq__',
  neq: '__ne__',
  notEqual: '__ne__',
  gt: '__gt__',
  geq: '__ge__',
  lt: '__lt__',
  leq: '__le__',
  plus: '__add__',
  minus: '__sub__',
  multiply: '__mul__',
  divide: '__truediv__',
  mod: '__mod__',
  negate: '__neg__',
  and: '__and__',
  or: '__or__',
  not: '__invert__',
  as: 'alias',
  except: 'subtract',
  startsWith: 'startswith',
  endsWith: 'endswith',
};

const FUNCTIONS: Record<string, string> = { map: 'create_map', typeOf: 'typeof' };

/** Methods that PySpark lacks or has as properties, which `dataframe_answers.py` defines. */
const ADAPTED = ['showString', 'schema', 'columns', 'dtypes'];

class Script {
  readonly lines: string[] = [];
  #indent = '';
  #names = 0;

  standIn(code: string, owner?: string, member?: string): unknown {
    return new Proxy(() => {}, {
      get: (_, key) => {
        if (key === CODE) return code;
        if (typeof key === 'symbol' || key === 'then') return undefined;
        const name = (code === 'F' ? FUNCTIONS : METHODS)[key] ?? key;
        return this.standIn(/^\d+$/.test(key) ? `${code}[${key}]` : `${code}.${name}`, code, key);
      },
      apply: (_, _this, args: unknown[]) => {
        const list = args.map((it) => this.text(it)).join(', ');
        const call = ADAPTED.includes(member!)
          ? `adapted(${owner}, "${member}", ${list})`
          : `${code}(${list})`;
        const name = `v${this.#names++}`;
        this.lines.push(`${this.#indent}${name} = ${call}`);
        return this.standIn(name);
      },
    });
  }

  text(value: unknown): string {
    if (value === null || value === undefined) return 'None';
    if (typeof value === 'function')
      return Reflect.get(value, CODE) ?? this.#define(value as never);
    if (typeof value === 'boolean') return value ? 'True' : 'False';
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value !== 'object')
      return Number.isFinite(Number(value)) ? String(value) : `float("${value}")`;
    if (Array.isArray(value)) return `[${value.map((it) => this.text(it)).join(', ')}]`;
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    return `{${entries.map(([key, it]) => `${this.text(key)}: ${this.text(it)}`).join(', ')}}`;
  }

  #define(f: (...columns: unknown[]) => unknown): string {
    const name = `f${this.#names++}`;
    const parameters = Array.from({ length: f.length }, (_, i) => `${name}_${i}`);
    const outer = this.#indent;
    this.lines.push(`${outer}def ${name}(${parameters.join(', ')}):`);
    this.#indent += '    ';
    const result = this.text(f(...parameters.map((it) => this.standIn(it))));
    this.lines.push(`${this.#indent}return ${result}`);
    this.#indent = outer;
    return name;
  }
}

/** The script leaves its outcome in `result`. */
export async function toPython(run: Run, folders: Pick<Kit, 'data' | 'scratch'>): Promise<string> {
  const script = new Script();
  const [spark, F, Window] = ['spark', 'F', 'Window'].map((name) => script.standIn(name));
  const result = script.text(await run({ spark, F, Window, ...folders } as Kit));
  return [...script.lines, `result = ${result}`].join('\n');
}
