/** Turns what was typed at the prompt into a script that V8 can evaluate. */
import { KindlingError } from '../../common/errors.ts';
import { applyEdits, type Edit } from '../../driver/closure/edits.ts';
import { parse, type SyntaxNode, walk } from '../../driver/closure/syntax.ts';
import { errorsOf, esbuild } from '../compile/esbuild.ts';
import { destructure } from '../compile/import-clause.ts';

/** The global function that `import` statements become. It takes a specifier and a list of names. */
export const IMPORT_NAMES = 'ǃimportNames';

/** The global function that `import()` becomes, since evaluated code belongs to no module. */
export const IMPORT_MODULE = 'ǃimportModule';

const UNFINISHED = /end of file|Unterminated string literal|to terminate multi-line comment/;

function tryParse(text: string): SyntaxNode | undefined {
  try {
    return parse(text, 'module');
  } catch {
    return undefined;
  }
}

/** `f<T>(x)` is also valid JavaScript, as two comparisons, which nobody means. */
function isPlainJavaScript(text: string): boolean {
  return !/[\w$]<.*>\(/s.test(text) && tryParse(text) !== undefined;
}

function withoutTypes(text: string): string | undefined {
  try {
    const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } };
    const options = { loader: 'ts', target: 'es2022', charset: 'utf8', tsconfigRaw } as const;
    return esbuild().transformSync(text, options).code;
  } catch (failure) {
    const { text: message, location } = errorsOf(failure)[0]!;
    // Only a template may run over a line's end, and then the error is at the end of the input.
    const isAtEnd = (location?.line ?? 0) >= text.split('\n').length;
    if (isAtEnd && UNFINISHED.test(message)) return undefined;
    throw new KindlingError(`SyntaxError: ${message}`);
  }
}

function withoutImports(text: string): string {
  const program = tryParse(text);
  if (!program) return text;
  const edits: Edit[] = [];
  walk(program, (node) => {
    const { start, end } = node;
    if (node.type === 'ImportExpression') {
      edits.push({ start, end: start + 'import'.length, text: IMPORT_MODULE });
    } else if (node.type === 'ImportDeclaration') {
      const clause = text.slice(start + 'import'.length, node.source.start);
      const { names, bind } = destructure(clause.replace(/\bfrom\s*$/, ''));
      const values = `await ${IMPORT_NAMES}(${node.source.raw}, ${JSON.stringify(names)})`;
      edits.push({ start, end, text: bind(values) });
    }
  });
  return applyEdits(text, edits, { line: 0, column: 0 }).text;
}

/** `text` ends with a line break. Gives nothing if more lines are needed. */
export function toScript(text: string): string | undefined {
  // At a prompt, `{ a: 1 }` is an object and not a block.
  const expression = `(${text})`;
  if (/^\s*\{.*\}\s*$/s.test(text) && tryParse(expression)) return withoutImports(expression);
  const script = isPlainJavaScript(text) ? text : withoutTypes(text);
  return script === undefined ? undefined : withoutImports(script);
}
