/** Facts about a function that only the script around it can tell. Scripts are parsed on demand. */
import type { Identifier, Literal, Program } from 'acorn';
import type { Location } from './inspector.ts';
import type { Script } from './scripts.ts';
import type { Position } from './source-maps.ts';
import {
  analyseScopes,
  childrenOf,
  contains,
  isFunctionNode,
  parse,
  type Span,
  type SyntaxNode,
} from './syntax.ts';

function perScript<T>(compute: (script: Script) => T): (script: Script) => T {
  const cache = new WeakMap<Script, T>();
  return (script) => {
    if (!cache.has(script)) cache.set(script, compute(script));
    return cache.get(script)!;
  };
}

const programOf = perScript((script) =>
  parse(script.source(), script.isModule ? 'module' : 'script'),
);

const scopesOf = perScript((script) => analyseScopes(programOf(script)).scopes);

export const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

const lineStartsOf = perScript((script) => [
  -script.startColumn,
  ...Array.from(script.source().matchAll(LINE_BREAK), (match) => match.index + match[0].length),
]);

function offsetOf(script: Script, { lineNumber, columnNumber = 0 }: Location): number {
  return lineStartsOf(script)[lineNumber - script.startLine]! + columnNumber;
}

/** Where a function's text begins. V8 locates a function by its parameters, or its constructor. */
export function startOf(script: Script, location: Location, text: string): Position {
  const offset = offsetOf(script, location);
  const found = script.source().lastIndexOf(text, offset);
  const start = found >= 0 && found + text.length >= offset ? found : offset;
  const lineStarts = lineStartsOf(script);
  const line = lineStarts.findLastIndex((lineStart) => lineStart <= start);
  return { line: line + script.startLine, column: start - lineStarts[line]! };
}

/** The nodes around a location, outermost first. */
function nodesAround(script: Script, location: Location): SyntaxNode[] {
  const offset = offsetOf(script, location);
  const nodes: SyntaxNode[] = [];
  for (let node: SyntaxNode | undefined = programOf(script); node;) {
    nodes.push(node);
    node = childrenOf(node).find(({ start, end }) => start <= offset && offset < end);
  }
  return nodes;
}

function saysUseStrict(node: SyntaxNode): boolean {
  const block = isFunctionNode(node) ? node.body : node;
  if (block.type !== 'Program' && block.type !== 'BlockStatement') return false;
  return (block.body as Program['body']).some(
    (statement) => 'directive' in statement && statement.directive === 'use strict',
  );
}

export function isStrict(script: Script, location: Location): boolean {
  if (script.isModule || /^\s*(['"])use strict\1/.test(script.source())) return true;
  if (!/use strict|\bclass\b/.test(script.source())) return false;
  return nodesAround(script, location).some(
    (node) => node.type === 'ClassBody' || saysUseStrict(node),
  );
}

/** Whether the function is a declaration, whose name is a variable of the scope around it. */
export function isDeclaration(script: Script, location: Location): boolean {
  return nodesAround(script, location).findLast(isFunctionNode)?.type === 'FunctionDeclaration';
}

/** Vitest and `submit` wrap a whole file in a function, which they call once. */
const WRAPPED =
  /^(?:'use strict';)?(?:module\.exports = Object\()?async \((?:__vite_ssr_|__kindling)/;

/** Whether the variable that a function sees as `name` is outside every function and loop. */
export function isTopLevel(script: Script, location: Location, name: string): boolean {
  const around = nodesAround(script, location);
  const declaring = scopesOf(script).findLast(
    (scope) => scope.set.has(name) && around.includes(scope.block as SyntaxNode),
  );
  const repeating = around
    .filter((node) => isFunctionNode(node) || /^(?:For|While|DoWhile)/.test(node.type))
    .slice(WRAPPED.test(script.source()) ? 1 : 0);
  return !declaring || !repeating.some((node) => contains(node, declaring.block as object as Span));
}

export interface Import {
  specifier: string;
  /** The export that the variable holds; none for a whole namespace. */
  name?: string;
}

function nameOf(node: Identifier | Literal): string {
  return node.type === 'Identifier' ? node.name : String(node.value);
}

const VITE_IMPORT =
  /^(?:.*\{\{)?const (__vite_ssr_import_\d+__) = await __vite_ssr_import__\((".*?")/gm;

/** The imports of an ES module, or of one that vitest has rewritten, by local name. */
export const importsOf = perScript((script) => {
  const imports = new Map<string, Import>();
  if (!script.isModule) {
    for (const [, local, specifier] of script.source().matchAll(VITE_IMPORT)) {
      imports.set(local!, { specifier: JSON.parse(specifier!) as string });
    }
    return imports;
  }
  for (const statement of programOf(script).body) {
    if (statement.type !== 'ImportDeclaration') continue;
    // Attributes (`with { type: 'json' }`) mark data, which travels by value.
    if (statement.attributes.length > 0) continue;
    for (const node of statement.specifiers) {
      const whole = node.type === 'ImportNamespaceSpecifier' ? undefined : 'default';
      const name = node.type === 'ImportSpecifier' ? nameOf(node.imported) : whole;
      imports.set(node.local.name, { specifier: nameOf(statement.source), name });
    }
  }
  return imports;
});

/** The names under which an ES module exports its variables, by local name. */
export const exportsOf = perScript((script) => {
  const exports = new Map<string, string>();
  for (const statement of script.isModule ? programOf(script).body : []) {
    if (statement.type === 'ExportDefaultDeclaration') {
      const { declaration } = statement;
      const id = 'id' in declaration ? declaration.id : declaration;
      if (id?.type === 'Identifier') exports.set(id.name, 'default');
    } else if (statement.type === 'ExportNamedDeclaration' && !statement.source) {
      for (const { local, exported } of statement.specifiers) {
        exports.set(nameOf(local), nameOf(exported));
      }
      const { declaration } = statement;
      const declared =
        declaration?.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
      for (const node of declared) {
        if (node?.id.type === 'Identifier') exports.set(node.id.name, node.id.name);
      }
    }
  }
  return exports;
});

/** The export that a top-level declaration becomes. V8 may keep no variable for a default export. */
export function exportNameOf(script: Script, location: Location, text: string): string | undefined {
  const statement = script.isModule ? nodesAround(script, location)[1] : undefined;
  const isWhole = ({ start, end }: Span) => script.source().slice(start, end) === text;
  if (statement?.type === 'ExportDefaultDeclaration') {
    return isWhole(statement.declaration) ? 'default' : undefined;
  }
  const declares =
    statement?.type === 'FunctionDeclaration' || statement?.type === 'ClassDeclaration';
  return declares && isWhole(statement) ? exportsOf(script).get(statement.id!.name) : undefined;
}
