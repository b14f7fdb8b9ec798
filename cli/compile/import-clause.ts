const NAME = String.raw`"[^"]*"|'[^']*'|[^\s,"']+`;
const SPECIFIER = new RegExp(String.raw`(${NAME})(?:\s+as\s+([^\s,]+))?`, 'g');

export interface Destructuring {
  /** The exports that the clause names, or `*` for the whole module. */
  names: string[];
  /** A one-line statement that binds the clause's variables, given code for an array of their values. */
  bind(values: string): string;
}

/** Reads what stands between `import` and `from`, such as `a, { b as c }` or `* as d`. */
export function destructure(clause: string): Destructuring {
  const [outside = '', inside = ''] = clause.split(/[{}]/);
  const pairs: [name: string, variable: string][] = [];
  for (const [, first, variable] of outside.replace('*', '* ').matchAll(SPECIFIER)) {
    pairs.push(variable === undefined ? ['default', first!] : ['*', variable]);
  }
  for (const [, name, variable] of inside.matchAll(SPECIFIER)) {
    pairs.push([name!.replace(/^["']|["']$/g, ''), variable ?? name!]);
  }
  const variables = pairs.map(([, variable]) => variable).join(', ');
  return {
    names: pairs.map(([name]) => name),
    bind: (values) => `const [${variables}] = ${values};`,
  };
}

type Namespace = Record<string, unknown>;

/**
 * The values that a clause binds. Node finds only some exports of a CommonJS package, so the others
 * are read from its `module.exports`. A file that TypeScript takes for CommonJS gets the default
 * export that TypeScript promised it.
 */
export function pickExports(
  specifier: string,
  namespace: Namespace,
  names: string[],
  asCommonJs: boolean,
): unknown[] {
  const exports = Object(namespace.default) as Namespace;
  const module = asCommonJs && exports.__esModule ? exports : namespace;
  return names.map((name) => {
    if (name === '*') {
      const isOpaque = Object.keys(module).every((key) =>
        /^(?:default|module\.exports)$/.test(key),
      );
      return asCommonJs && isOpaque ? { ...exports, ...module } : module;
    }
    const holder = [module, namespace, exports].find((it) => Object.hasOwn(it, name));
    if (holder) return holder[name];
    throw new SyntaxError(`The module '${specifier}' has no export named '${name}'.`);
  });
}
