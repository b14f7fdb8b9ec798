/**
 * A captured closure on the wire: a flat table of nodes, one for each object, function and symbol.
 * Being flat, it is written and read without recursion, however deep the data.
 */

export const GRAPH_VERSION = 1;

/** Code that an executor loads for itself. */
export type ModuleSource =
  | { kind: 'global' }
  /** `RebuildHooks.shared`. */
  | { kind: 'shared' }
  /** A Node built-in, or the path of a CommonJS file. */
  | { kind: 'require'; id: string }
  | { kind: 'import'; url: string }
  /** One of a submitted application's packages or, without `entry`, their `PackageTable`. */
  | { kind: 'served'; id: string; entry?: string };

/** A value that travels by name: the properties to follow from a module. */
export interface Reference {
  module: ModuleSource;
  path: string[];
}

/** The text of a function or class, and the place that its stack frames should name. */
export interface Code {
  /** An expression. A class finds its parent and its computed keys in the array `INPUTS`. */
  text: string;
  strict: boolean;
  variables: { name: string; assigned: boolean }[];
  filename: string;
  /** Both count from zero. */
  line: number;
  column: number;
}

/** A name that no program is likely to use: the first letter is a click consonant. */
export const INPUTS = 'ǃinputs';

/** How to make a node. The comments list its inputs; then, after a semicolon, its contents. */
export type Recipe =
  | { kind: 'object' }
  /** length; elements, unless the array is sparse and has them as properties */
  | { kind: 'array' }
  /** ; key, value, key, value… */
  | { kind: 'map' | 'weak map' }
  /** ; members */
  | { kind: 'set' | 'weak set' }
  | { kind: 'error' }
  /** the arguments, before `options`, of the constructor at this path from the global object */
  | { kind: 'construct'; path: string[]; options?: object }
  /** the primitive */
  | { kind: 'boxed' }
  /** offset into `Graph.bytes`, length */
  | { kind: 'bytes' }
  /** description */
  | { kind: 'symbol'; registered: boolean }
  | { kind: 'reference'; reference: Reference; classKey?: string }
  /** name, `INPUTS`…; the value of each of the code's variables */
  | { kind: 'function'; code: Code; classKey?: string }
  /** target, this, arguments… */
  | { kind: 'bound' }
  /** the function that was given to `util.promisify` */
  | { kind: 'promisified' }
  /** target, handler */
  | { kind: 'proxy' }
  /** holder, key: an object that its holder made, such as a class's prototype or method */
  | { kind: 'member'; expects?: string[] }
  /** The `require` or `import()` of the file at this path. */
  | { kind: 'loader'; style: 'require' | 'import'; from: string }
  /** payload */
  | { kind: 'handle' };

export const Attribute = { writable: 1, enumerable: 2, configurable: 4, accessor: 8 } as const;

/** The slots of a described property: key, attributes, value or getter, setter. */
export const DESCRIBED_SLOTS = 4;

/** What similar nodes have in common. A node's slots come in the order of these fields. */
export interface Shape {
  recipe: Recipe;
  /** Whether the first slot is a prototype, to replace the one that the recipe gives. */
  inherits: boolean;
  inputs: number;
  /** Properties that plain assignment recreates, one slot each. */
  keys: string[];
  /** The number of other properties. The node's contents follow them. */
  described: number;
  integrity?: 'freeze' | 'seal' | 'preventExtensions';
}

/** Node 0 is the array of roots. */
export interface Graph {
  version: number;
  shapes: Shape[];
  /** Three numbers for each node: its shape, its first slot, and the end of its slots. */
  nodes: Uint32Array;
  /** Primitives, and where `isLink` is 1, node numbers. */
  slots: unknown[];
  isLink: Uint8Array;
  /** The contents of every ArrayBuffer. */
  bytes: Uint8Array;
  /** The node of an object whose properties are to be set on the global object. */
  globals?: number;
}
