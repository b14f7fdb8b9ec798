/** XML text as a tree. No entity or DTD is ever fetched. */
import { createRequire } from 'node:module';
import type { XmlDialect } from './dialect.ts';

export interface XmlElement {
  name: string;
  attributes: [name: string, value: string][];
  /** No two texts are neighbours. */
  children: XmlNode[];
}

export type XmlNode = XmlElement | string;

/** The text is not XML, or does not fit its schema. */
export class XmlFault extends Error {}

const MAX_DEPTH = 500;

export const isElement = (node: XmlNode) => typeof node !== 'string';
export const isBlank = (node: XmlNode) => typeof node === 'string' && /^[ \t\r\n]*$/.test(node);

/** The parser gives the root element, or throws an `XmlFault`. */
export function xmlParser({ keepsPrefixes }: XmlDialect): (text: string) => XmlElement {
  const { SaxesParser } = createRequire(import.meta.url)('saxes') as typeof import('saxes');
  const nameOf = (name: string) => (keepsPrefixes ? name : name.slice(name.lastIndexOf(':') + 1));

  return (text) => {
    const parser = new SaxesParser();
    const open: XmlElement[] = [];
    let root: XmlElement | undefined;

    parser.on('opentag', (tag) => {
      if (open.length === MAX_DEPTH) parser.fail(`elements nest more than ${MAX_DEPTH} deep.`);
      const attributes = Object.entries(tag.attributes).map(([name, value]): [string, string] => [
        nameOf(name),
        value,
      ]);
      const element = { name: nameOf(tag.name), attributes, children: [] };
      open.at(-1)?.children.push(element);
      open.push(element);
    });
    parser.on('closetag', () => {
      const element = open.pop();
      if (open.length === 0) root = element;
    });
    parser.on('text', (part) => addText(open.at(-1), part));
    parser.on('cdata', (part) => addText(open.at(-1), part));
    parser.on('error', ({ message }) => {
      throw new XmlFault(message);
    });
    parser.write(text).close();
    return root!;
  };
}

function addText(parent: XmlElement | undefined, text: string): void {
  if (!parent) return;
  const { children } = parent;
  children.push(typeof children.at(-1) === 'string' ? children.pop() + text : text);
}

/** What is between an element's tags, with its entities left decoded, as Spark has it. */
export function innerText({ children }: XmlElement): string {
  const parts = children.map((child) => {
    if (!isElement(child)) return child;
    const attributes = child.attributes.map(([name, value]) => ` ${name}="${value}"`);
    return `<${child.name}${attributes.join('')}>${innerText(child)}</${child.name}>`;
  });
  return parts.join('');
}

/** Its attributes, elements and texts in order, each under the name of its field. */
export function membersOf(element: XmlElement, dialect: XmlDialect): [string, XmlNode][] {
  const attributes = dialect.keepsAttributes ? element.attributes : [];
  return [
    ...attributes.map(([name, text]): [string, XmlNode] => [dialect.attributePrefix + name, text]),
    ...element.children
      .filter((child) => !isBlank(child))
      .map((child): [string, XmlNode] => [isElement(child) ? child.name : dialect.valueTag, child]),
  ];
}
