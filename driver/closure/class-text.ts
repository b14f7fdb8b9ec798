/**
 * A class is rebuilt by evaluating its text, less whatever ran when it was defined: its parent and
 * computed keys become inputs, and its static state travels as it is now, like any properties.
 */
import type { Class, MethodDefinition, PropertyDefinition } from 'acorn';
import { INPUTS } from '../../common/closure/graph.ts';
import type { Edit } from './edits.ts';
import { isFunctionNode, type Span, type SyntaxNode, walk } from './syntax.ts';

export interface Member {
  isStatic: boolean;
  /** Whether evaluating the class makes the member's function: a method, or a static one's arrow. */
  isFunction: boolean;
  /** The text that ends with that function's. */
  text: string;
  /** The key's name, or for a computed key its expression. */
  key: string;
  computed: boolean;
}

export interface ClassText {
  edits: Edit[];
  extendsInput: boolean;
  /** The public members that the edited text still defines. */
  members: Member[];
  privateFields: string[];
  hasPrivateMethods: boolean;
  privateStaticFields: string[];
  /** Mentions of private methods and statics. They are renamed, so that copies can use them. */
  privateMentions: (Span & { name: string; isBrandCheck: boolean })[];
}

function withoutNameWrapper(node: SyntaxNode | null | undefined): SyntaxNode | null | undefined {
  const isWrapper =
    node?.type === 'CallExpression' &&
    node.callee.type === 'Identifier' &&
    node.callee.name === '__name';
  return isWrapper ? node.arguments[0] : node;
}

function keyText({ key, computed }: MethodDefinition | PropertyDefinition, text: string): string {
  if (!computed && key.type === 'Literal') return String(key.value);
  return !computed && 'name' in key ? key.name : text.slice(key.start, key.end);
}

export function readClass(node: Class, text: string): ClassText {
  const edits: Edit[] = [];
  let inputs = 0;
  const takeAsInput = ({ start, end }: Span) =>
    edits.push({ start, end, text: ` ${INPUTS}[${inputs++}]` });
  const remove = ({ start, end }: Span) => edits.push({ start, end, text: ';' });

  const extendsInput = !!node.superClass && node.superClass.type !== 'Literal';
  if (extendsInput) takeAsInput(node.superClass!);

  const members: Member[] = [];
  const privateFields: string[] = [];
  const privateStaticFields: string[] = [];
  const renamed = new Set<string>();
  let hasPrivateMethods = false;

  for (const element of node.body.body) {
    if (element.type === 'StaticBlock') {
      remove(element);
      continue;
    }
    const key = keyText(element, text);
    const isMethod = element.type === 'MethodDefinition';
    const value = withoutNameWrapper(element.value);
    if (element.key.type === 'PrivateIdentifier') {
      if (isMethod || element.static) renamed.add(key);
      if (isMethod) hasPrivateMethods ||= !element.static;
      else if (element.static) privateStaticFields.push(key);
      else privateFields.push(key);
      if (!isMethod && element.static) remove(element);
    } else if (!isMethod && element.static && !isFunctionNode(value)) {
      remove(element);
    } else {
      if (element.computed) takeAsInput(element.key);
      members.push({
        isStatic: element.static,
        isFunction: isMethod || element.static,
        text: text.slice(element.start, (value ?? element).end),
        key,
        computed: element.computed,
      });
    }
  }

  const privateMentions: ClassText['privateMentions'] = [];
  walk(node.body, (inner, ancestors) => {
    if (inner.type !== 'PrivateIdentifier' || !renamed.has(inner.name)) return;
    const isBrandCheck = ancestors.at(-1)!.type === 'BinaryExpression';
    privateMentions.push({ start: inner.start, end: inner.end, name: inner.name, isBrandCheck });
  });

  return {
    edits,
    extendsInput,
    members,
    privateFields,
    hasPrivateMethods,
    privateStaticFields,
    privateMentions,
  };
}

/**
 * The property that stands for `#name`. Its first letter, from the Canadian syllabics, differs at
 * each depth of inheritance, so that a subclass's `#name` stays distinct from its parent's.
 */
export function publicName(name: string, depth: number): string {
  return String.fromCharCode(0x1401 + depth) + name;
}
