/** The parser and the scope analyser, loaded on first use. */
import { createRequire } from 'node:module';
import type * as Acorn from 'acorn';
import type * as EslintScope from 'eslint-scope';

export type SyntaxNode = Acorn.AnyNode;

const require = createRequire(import.meta.url);

/** Lenient, because the text has already satisfied V8, often in surroundings that are absent here. */
export function parse(source: string, sourceType: 'script' | 'module' = 'script'): Acorn.Program {
  return (require('acorn') as typeof Acorn).parse(source, {
    ecmaVersion: 'latest',
    sourceType,
    ranges: true,
    allowImportExportEverywhere: true,
    allowReturnOutsideFunction: true,
    allowSuperOutsideMethod: true,
    checkPrivateFields: false,
  });
}

export function analyseScopes(program: Acorn.Program): EslintScope.ScopeManager {
  return (require('eslint-scope') as typeof EslintScope).analyze(program as never, {
    ecmaVersion: 2022,
    sourceType: program.sourceType,
    ignoreEval: true,
  });
}

function isNode(value: unknown): value is SyntaxNode {
  return typeof (value as SyntaxNode | null)?.type === 'string';
}

export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  return Object.values(node).flat().filter(isNode);
}

/** Visits a tree, parents first. `ancestors` ends with the parent, and is reused between calls. */
export function walk(
  node: SyntaxNode,
  visit: (node: SyntaxNode, ancestors: readonly SyntaxNode[]) => void,
  ancestors: SyntaxNode[] = [],
): void {
  visit(node, ancestors);
  ancestors.push(node);
  for (const child of childrenOf(node)) walk(child, visit, ancestors);
  ancestors.pop();
}

export function isFunctionNode(
  node: SyntaxNode | null | undefined,
): node is Acorn.FunctionDeclaration | Acorn.FunctionExpression | Acorn.ArrowFunctionExpression {
  return /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression)$/.test(node?.type ?? '');
}

export interface Span {
  start: number;
  end: number;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
