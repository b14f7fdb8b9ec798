/** Ships functions by value: their text, their properties, and the variables that they use. */
import { types } from 'node:util';
import type { CaptureHooks, Class } from '../../common/closure/contract.ts';
import type { Code } from '../../common/closure/graph.ts';
import { isUserGlobal } from './builtins.ts';
import {
  classInputs,
  constructorOf,
  isClass,
  privateNameEdits,
  privateStatics,
  prototypeOf,
  splitProperties,
} from './classes.ts';
import { applyEdits, type Edit } from './edits.ts';
import type { FunctionText, Use } from './function-text.ts';
import type { Description, GraphWriter, Property } from './graph-writer.ts';
import { checkLiveImports } from './live-imports.ts';
import { standInFor } from './loaders.ts';
import { Narrowing } from './narrowing.ts';
import { type Origin, placeIn, scopeOf, textStart } from './origin.ts';
import { indexImports } from './packages.ts';
import { integrityOf } from './properties.ts';
import { ownValue } from './reference-index.ts';
import type { References } from './references.ts';
import { type Mention, Refusal } from './refusal.ts';
import { isDeclaration, isStrict } from './script-syntax.ts';
import { type Binding, type Cell, isAssigned, shareVariables } from './sharing.ts';
import { shippedFilename } from './stack.ts';

interface Shipped {
  node: number;
  origin: Origin;
  source: FunctionText;
  edits: Edit[];
  bindings: Binding[];
  /** Travels with the function although its code holds no variable for it. */
  companions: unknown[];
  description: Omit<Description, 'recipe' | 'contents'>;
}

/** Variables that a compiler made up to hold a module. The user wrote only the member's name. */
const GENERATED_NAME = /^(?:__vite_ssr_import_\d+__|import_[\w$]+|[\w$]+_exports\d*)$/;

const MAKE_IT_THERE =
  'Call the package inside the function to make the object there. With mapPartitions() that happens once for each partition.';

const DRIVER_PROCESS = 'ǃrocess';

function cellEdit(name: string, { start, end, role }: Use): Edit {
  const value = `${name}.v`;
  if (role === 'shorthand') return { start, end, text: `${name}:${value}` };
  if (role === 'callee') return { start, end, text: `(0,${value})` };
  // A statement that began with a parenthesis could be read as part of the line before.
  return { start, end, text: role === 'leading callee' ? `0,(0,${value})` : value };
}

/** The properties of a function that evaluating its text does not give it. */
function addedProperties(fn: object, { classText, arity }: FunctionText): Property[] {
  const added = splitProperties(fn, true).added.filter(([key, { value }]) => {
    if (key === 'name') return typeof value !== 'string';
    if (key === 'length') return arity !== undefined && value !== arity;
    if (key === 'prototype') return isClass(fn) && constructorOf(value as object) !== fn;
    return key !== 'arguments' && key !== 'caller';
  });
  return classText ? [...added, ...privateStatics(fn, classText)] : added;
}

export class FunctionShipper {
  readonly #writer: GraphWriter;
  readonly #references: References;
  readonly #hooks: CaptureHooks;
  readonly #narrowing: Narrowing;
  readonly #shipped: Shipped[] = [];
  /** The user's globals that code reaches through `globalThis`. They are set on the executor's. */
  readonly globals: Record<string, unknown> = {};

  constructor(writer: GraphWriter, references: References, hooks: CaptureHooks) {
    this.#writer = writer;
    this.#references = references;
    this.#hooks = hooks;
    this.#narrowing = new Narrowing(writer, references);
  }

  /** Reaches all that a function needs. It is written by `finish`. */
  add(node: number, origin: Origin, source: FunctionText): void {
    const { fn } = origin;
    const { classText } = source;
    indexImports(origin);

    const name = ownValue(fn, 'name');
    const parent = Object.getPrototypeOf(fn) as object | null;
    const prototype = isClass(fn) ? prototypeOf(fn) : undefined;
    // Compilers for ES5 make one function the prototype of another, to inherit statics.
    const inherits = !classText && typeof parent === 'function' && parent !== Function.prototype;
    const shipped: Shipped = {
      node,
      origin,
      source,
      edits: [...source.edits, ...(classText ? privateNameEdits(fn, classText) : [])],
      bindings: [],
      companions: prototype ? [prototype] : [],
      description: {
        prototype: inherits ? parent : undefined,
        inputs: [
          typeof name === 'string' ? name : undefined,
          ...(classText ? classInputs(origin, classText) : []),
        ],
        described: addedProperties(fn, source),
        integrity: integrityOf(fn),
      },
    };
    this.#shipped.push(shipped);

    for (const [variable, uses] of source.free) this.#bind(shipped, variable, uses);
    if (source.self && this.#isOuterVariable(source.self.name, origin)) {
      shipped.edits.push({ ...source.self.id, text: '' });
      this.#bind(shipped, source.self.name, source.self.uses);
    }

    const { inputs, described } = shipped.description;
    this.#writer.reach(prototype, node, 'prototype');
    for (const input of [shipped.description.prototype, ...inputs!]) {
      this.#writer.reach(input, node, '__proto__');
    }
    for (const [key, { value, get, set }] of described!) {
      for (const part of [key, value, get, set]) this.#writer.reach(part, node, key);
    }
  }

  /** A declaration calls itself through a variable, which may since have been given a wrapper. */
  #isOuterVariable(name: string, origin: Origin): boolean {
    const { fn, script, location } = origin;
    const variables = scopeOf(origin, name)?.variables ?? (globalThis as Record<string, unknown>);
    if (!Object.hasOwn(variables, name)) return false;
    return variables[name] === fn || (!!script && isDeclaration(script, location!));
  }

  #bind(shipped: Shipped, name: string, uses: readonly Use[]): void {
    const { node, origin } = shipped;
    const mention = (use: Use, member?: string): Mention => ({
      name: !member ? name : GENERATED_NAME.test(name) ? member : `${name}.${member}`,
      place: () => placeIn(origin, use.start),
    });
    const scope = scopeOf(origin, name);
    const isVariable = scope !== undefined || isUserGlobal(name);
    const actual: unknown = isVariable
      ? Reflect.get(scope?.variables ?? globalThis, name)
      : undefined;

    if (
      origin.script?.owner === 'package' &&
      (types.isWeakMap(actual) || types.isWeakSet(actual))
    ) {
      // A copy would be consulted by some of the package's functions, and the executor's own by others.
      throw new Refusal("is part of a package's hidden state", MAKE_IT_THERE, mention(uses[0]!));
    }

    const standIn = standInFor(name, actual, uses, origin);
    const value = standIn ? standIn.value : actual;
    shipped.edits.push(...(standIn?.edits ?? []));

    if (value === globalThis || (!isVariable && /^global(?:This)?$/.test(name))) {
      for (const use of uses) this.#addGlobal(node, use.member, mention(use, use.member));
    }
    if (value === process || (!isVariable && name === 'process')) this.#bindArgv(shipped, uses);
    if (!isVariable && !standIn) return;

    shipped.bindings.push({ name, value, uses, origin, scope });
    if (this.#narrowing.reachMembers(name, value, uses, node, mention)) return;
    this.#writer.reach(value, node, mention(uses[0]!));
    if (this.#references.find(value)) this.#addPackageClasses(shipped, value as object, uses);
  }

  /** An executor's own `process.argv` is never what a function means, so the driver's is sent. */
  #bindArgv({ origin, edits, bindings }: Shipped, usesOfProcess: readonly Use[]): void {
    const uses = usesOfProcess.filter(({ member }) => member === 'argv');
    if (uses.length === 0) return;
    edits.push(...uses.map(({ start, end }) => ({ start, end, text: DRIVER_PROCESS })));
    if (bindings.some(({ name }) => name === DRIVER_PROCESS)) return;
    bindings.push({ name: DRIVER_PROCESS, value: { argv: process.argv }, uses, origin });
  }

  #addGlobal(node: number, name: string | undefined, mention: Mention): void {
    if (name === undefined || !isUserGlobal(name)) return;
    this.globals[name] = Reflect.get(globalThis, name);
    this.#writer.reach(this.globals[name], node, mention);
  }

  /** A task may return a `new library.Point()`, so records must be able to name that class. */
  #addPackageClasses({ node, companions }: Shipped, module: object, uses: readonly Use[]): void {
    if (types.isProxy(module)) return;
    for (const { member } of uses) {
      const value: unknown = member && /^[A-Z]/.test(member) && Reflect.get(module, member);
      if (typeof value !== 'function' || !this.#references.find(value)) continue;
      companions.push(value);
      this.#writer.reach(value, node, member!);
    }
  }

  /** Writes the functions, now that it is known which variables they share. */
  finish(): void {
    const isReal = ({ name, scope }: Binding) => scope || !Object.hasOwn(this.globals, name);
    for (const shipped of this.#shipped) shipped.bindings = shipped.bindings.filter(isReal);
    const bindings = this.#shipped.flatMap((shipped) => shipped.bindings);
    checkLiveImports(bindings, this.#narrowing.namespaces());

    const cells = shareVariables(bindings);
    const sharers = new Set(Array.from(cells.keys(), ({ origin }) => origin.fn));
    const viewOf = (value: unknown) => this.#narrowing.viewOf(value, (fn) => sharers.has(fn));
    for (const { node, description, companions, ...rest } of this.#shipped) {
      const { fn } = rest.origin;
      const classKey = isClass(fn) ? this.#hooks.classKey(fn as Class) : undefined;
      const values = rest.bindings.map((binding) => cells.get(binding) ?? viewOf(binding.value));
      this.#writer.write(node, {
        ...description,
        recipe: this.#writer.intern({ kind: 'function', code: codeOf(rest, cells), classKey }),
        contents: [...values, ...companions],
      });
    }
  }
}

function codeOf(
  { origin, source, edits, bindings }: Pick<Shipped, 'origin' | 'source' | 'edits' | 'bindings'>,
  cells: ReadonlyMap<Binding, Cell>,
): Code {
  const { script, location } = origin;
  const start = textStart(origin);
  const cellEdits = bindings
    .filter((binding) => cells.has(binding))
    .flatMap(({ name, uses }) => uses.map((use) => cellEdit(name, use)));
  const { text, shifts } = applyEdits(source.text, [...edits, ...cellEdits], start);
  const [before, after] = source.wrapping;
  return {
    text: before + text + after,
    strict: !!script && isStrict(script, location!),
    variables: bindings.map((binding) => ({
      name: binding.name,
      assigned: isAssigned(binding) && !cells.has(binding),
    })),
    filename: shippedFilename(script, shifts),
    line: start.line,
    column: start.column - before.length,
  };
}
