import { types } from 'node:util';
import type { ModuleSource, Reference } from '../../common/closure/graph.ts';

/** Whether a value has an identity, and so is a node of the graph rather than a slot in one. */
export function hasIdentity(value: unknown): value is WeakKey {
  const type = typeof value;
  return type === 'object' ? value !== null : type === 'function' || type === 'symbol';
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null || types.isProxy(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function ownValue(holder: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(holder, key)?.value;
}

/**
 * The properties of a module or class that have an identity. Getters often load more code, so they
 * run only on request, and only the enumerable ones: deprecated properties are hidden.
 */
export function membersOf(holder: unknown, runGetters: boolean): [string, WeakKey][] {
  if (typeof holder === 'symbol' || !hasIdentity(holder) || types.isProxy(holder)) return [];
  if ((Array.isArray(holder) && holder.length > 0) || ArrayBuffer.isView(holder)) return [];
  const members: [string, WeakKey][] = [];
  for (const key of Object.getOwnPropertyNames(holder)) {
    try {
      const { value, get, enumerable } = Object.getOwnPropertyDescriptor(holder, key)!;
      const member: unknown = get && enumerable && runGetters ? get.call(holder) : value;
      if (hasIdentity(member)) members.push([key, member]);
    } catch {
      // An export that cannot be read has not been captured either.
    }
  }
  return members;
}

/** Finds where a value can be had on an executor. The first place to be added wins. */
export class ReferenceIndex {
  readonly #references = new Map<unknown, Reference>();

  find(value: unknown): Reference | undefined {
    return this.#references.get(value);
  }

  /** Adds a value, and its prototype if it is a class. */
  add(value: unknown, module: ModuleSource, path: string[]): void {
    if (!hasIdentity(value) || this.#references.has(value)) return;
    this.#references.set(value, { module, path });
    if (typeof value === 'function' && !types.isProxy(value)) {
      this.add(ownValue(value, 'prototype'), module, [...path, 'prototype']);
    }
  }

  addMembers(holder: unknown, module: ModuleSource, path: string[], runGetters = false): void {
    for (const [key, member] of membersOf(holder, runGetters)) {
      this.add(member, module, [...path, key]);
    }
  }
}
