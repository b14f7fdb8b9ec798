/** What a function's own text says: the names that it takes from outside, and how it uses them. */
import type { Class, FunctionExpression, Program, Property } from 'acorn';
import { type ClassText, readClass } from './class-text.ts';
import type { Edit } from './edits.ts';
import { analyseScopes, contains, parse, type Span, type SyntaxNode, walk } from './syntax.ts';

/** One mention of a variable. */
export interface Use extends Span {
  assigns: boolean;
  /** `x` in `name.x`. Absent where the whole value is used. */
  member?: string;
  /** `'x'` in `name('x')`. */
  argument?: Span & { value: string };
  /** A receiver is the `this` of a call. A leading callee begins its statement. */
  role?: 'shorthand' | 'receiver' | 'callee' | 'leading callee';
}

/** Something from the function's surroundings that is not a variable, and so cannot be read. */
export interface Obstacle extends Span {
  kind: 'this' | 'arguments' | 'new.target' | 'super' | 'private name' | 'eval';
}

export interface FunctionText {
  text: string;
  /** What makes an expression of the edited text. */
  wrapping: [before: string, after: string];
  edits: Edit[];
  free: Map<string, Use[]>;
  /** Mentions of the function's own name, which is a free variable if this is a declaration. */
  self?: { name: string; id: Span; uses: Use[] };
  obstacles: Obstacle[];
  usesOwnThis: boolean;
  /** The `length` that the text gives. */
  arity?: number;
  classText?: ClassText;
}

/** `import` and `import.meta` are keywords. The text is edited to use these variables instead. */
export const IMPORT = 'ǃmport';
export const IMPORT_META = 'ǃmport_meta';

const FORMS = [
  ['function _() { (', '\n) }'],
  ['function _() { ({', '\n}) }'],
  ['function _() { (class {', '\n}) }'],
] as const;

/** Parses an expression or a method, and renumbers the tree to count from the start of `text`. */
function parseFunction(text: string): { program: Program; root: SyntaxNode } | undefined {
  for (const [before, after] of FORMS) {
    let program;
    try {
      program = parse(before + text + after);
    } catch {
      continue;
    }
    let root: SyntaxNode | undefined;
    const moved = new Set<SyntaxNode>();
    walk(program, (node) => {
      if (moved.has(node)) return;
      moved.add(node);
      node.start -= before.length;
      node.end -= before.length;
      if (node.start === 0) root ??= node;
    });
    return { program, root: root! };
  }
  return undefined;
}

function describeUse(node: SyntaxNode, ancestors: readonly SyntaxNode[]): Use {
  const use: Use = { start: node.start, end: node.end, assigns: false };
  const parent = ancestors.at(-1)!;
  const property = parent.type === 'AssignmentPattern' ? ancestors.at(-2)! : parent;
  if (property.type === 'Property' && property.shorthand && property.start === node.start) {
    use.role = 'shorthand';
  } else if (parent.type === 'MemberExpression' && parent.object === node) {
    const key = parent.property;
    if (!parent.computed && key.type === 'Identifier') use.member = key.name;
    if (key.type === 'Literal') use.member = String(key.value);
    if (isCalled(parent, ancestors.slice(0, -1))) use.role = 'receiver';
  } else if (isCalled(node, ancestors)) {
    const statement = ancestors.findLast(({ type }) => type === 'ExpressionStatement');
    use.role = statement?.start === node.start ? 'leading callee' : 'callee';
    if (parent.type === 'CallExpression') use.argument = stringLiteral(parent.arguments[0]);
  }
  return use;
}

function isCalled(node: SyntaxNode, ancestors: readonly SyntaxNode[]): boolean {
  const parent = ancestors.at(-1)!;
  if (parent.type === 'ChainExpression') return isCalled(parent, ancestors.slice(0, -1));
  if (parent.type === 'TaggedTemplateExpression') return parent.tag === node;
  return parent.type === 'CallExpression' && parent.callee === node;
}

function stringLiteral(node: SyntaxNode | undefined): Use['argument'] {
  if (node?.type !== 'Literal' || typeof node.value !== 'string') return undefined;
  return { start: node.start, end: node.end, value: node.value };
}

/** The function or class member, inside the text, that gives `this` its meaning at a node. */
function ownerOfThis(node: SyntaxNode, ancestors: readonly SyntaxNode[]): SyntaxNode | undefined {
  return ancestors.findLast(
    (outer) =>
      outer.start >= 0 &&
      (/^(?:Function(?:Expression|Declaration)|StaticBlock)$/.test(outer.type) ||
        (outer.type === 'PropertyDefinition' && !!outer.value && contains(outer.value, node))),
  );
}

function declaresPrivateName(node: SyntaxNode, name: string): boolean {
  return (
    node.type === 'ClassBody' &&
    node.start >= 0 &&
    node.body.some(
      (it) => 'key' in it && it.key.type === 'PrivateIdentifier' && it.key.name === name,
    )
  );
}

/** The wrapper in `__name(f, 'f')`, with which esbuild and tsx keep names, at a cost on every call. */
function nameWrapperEdits(node: SyntaxNode): Edit[] {
  if (node.type !== 'CallExpression' || node.arguments.length !== 2) return [];
  const [target, name] = node.arguments as [SyntaxNode, SyntaxNode];
  if (node.callee.type !== 'Identifier' || node.callee.name !== '__name') return [];
  if (target.type === 'ThisExpression' || !stringLiteral(name)) return [];
  // The call may start a statement, where a parenthesis could join it to the line before.
  const opening = target.type === 'Identifier' ? 'void(' : '(';
  return [
    { start: node.start, end: target.start, text: opening },
    { start: target.end, end: node.end, text: ')' },
  ];
}

function arityOf({ params }: FunctionExpression): number {
  const optional = params.findIndex(({ type }) => /^(?:AssignmentPattern|RestElement)$/.test(type));
  return optional < 0 ? params.length : optional;
}

function read(text: string): FunctionText | undefined {
  const parsed = parseFunction(text);
  if (!parsed) return undefined;
  const { program, root } = parsed;
  const isMethod = root.type === 'Property' || root.type === 'MethodDefinition';
  const fn = (isMethod ? (root as Property).value : root) as FunctionExpression;
  const classText = root.type === 'ClassExpression' ? readClass(root as Class, text) : undefined;

  const edits: Edit[] = [...(classText?.edits ?? [])];
  if (isMethod) {
    const head = `${fn.async ? 'async ' : ''}${fn.generator ? '*' : ''}m`;
    edits.push({ start: 0, end: fn.start, text: head });
  }
  const isEditedOut = (node: Span) => edits.some((edit) => contains(edit, node));

  const [, wrapper, ...inner] = analyseScopes(program).scopes;
  const outside = new Map(wrapper!.through.map((it) => [it.identifier as object, it]));
  const ownName = inner.find((it) => it.functionExpressionScope && it.block === (root as object));
  const selfReferences = new Map(
    ownName?.variables[0]!.references.map((it) => [it.identifier as object, it]),
  );
  const outerArguments = new Set<object>(
    wrapper!.set.get('arguments')!.references.map((it) => it.identifier),
  );

  const free = new Map<string, Use[]>();
  const addUse = (name: string, use: Use) => {
    if (!free.get(name)?.push(use)) free.set(name, [use]);
  };
  const selfUses: Use[] = [];
  const obstacles: Obstacle[] = [];
  let usesOwnThis = false;
  const seen = new Set<SyntaxNode>();

  walk(program, (node, ancestors) => {
    if (node.start < 0 || seen.has(node) || isEditedOut(node)) return;
    seen.add(node);
    const { start, end } = node;
    const obstruct = (kind: Obstacle['kind']) => obstacles.push({ kind, start, end });
    edits.push(...nameWrapperEdits(node));

    if (node.type === 'Identifier') {
      const reference = outside.get(node) ?? selfReferences.get(node);
      if (outerArguments.has(node)) obstruct('arguments');
      if (!reference) return;
      const use = { ...describeUse(node, ancestors), assigns: reference.isWrite() };
      if (node.name === 'eval' && use.role?.endsWith('callee')) obstruct('eval');
      if (outside.has(node)) addUse(node.name, use);
      else selfUses.push(use);
    } else if (node.type === 'ThisExpression') {
      const owner = ownerOfThis(node, ancestors);
      if (!owner) obstruct('this');
      if (owner === fn) usesOwnThis = true;
    } else if (node.type === 'Super') {
      if ((ownerOfThis(node, ancestors) ?? fn) === fn) obstruct('super');
    } else if (node.type === 'PrivateIdentifier') {
      if (!ancestors.some((it) => declaresPrivateName(it, node.name))) obstruct('private name');
    } else if (node.type === 'MetaProperty' && node.meta.name === 'new') {
      if (!ownerOfThis(node, ancestors)) obstruct('new.target');
    } else if (node.type === 'MetaProperty') {
      edits.push({ start, end, text: IMPORT_META });
      addUse(IMPORT_META, describeUse(node, ancestors));
    } else if (node.type === 'ImportExpression') {
      const keyword = { start, end: start + IMPORT.length };
      edits.push({ ...keyword, text: IMPORT });
      addUse(IMPORT, { ...keyword, assigns: false, argument: stringLiteral(node.source) });
    }
  });

  return {
    text,
    wrapping: isMethod ? ['({', '\n}).m'] : ['(', '\n)'],
    edits,
    free,
    self: selfUses.length > 0 ? { name: fn.id!.name, id: fn.id!, uses: selfUses } : undefined,
    obstacles,
    usesOwnThis,
    arity: classText ? undefined : arityOf(fn),
    classText,
  };
}

const CACHE_SIZE = 10_000;
const cache = new Map<string, FunctionText | undefined>();

export function sourceTextOf(fn: object): string {
  return Function.prototype.toString.call(fn);
}

/** Gives nothing for a function without source text: a native or a bound one. */
export function readFunction(fn: object): FunctionText | undefined {
  const text = sourceTextOf(fn);
  if (!cache.has(text)) {
    if (cache.size >= CACHE_SIZE) cache.clear();
    cache.set(text, read(text));
  }
  return cache.get(text);
}
