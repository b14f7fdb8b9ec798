import type { RawSettings } from '../../common/settings/setting.ts';
import { fileStreamSettings } from '../../common/settings/file-streams.ts';
import type { Entry } from '../../common/storage/file-system.ts';
import type { Storage } from '../../common/storage/storage.ts';
import { parentUrl } from '../../common/storage/url.ts';
import { Manifest } from './manifest.ts';

/** The children of each folder, by their URLs. */
type Tree = Map<string, Map<string, Entry>>;

/** Shows the output folders of streaming queries with only their committed files in them. */
export class Manifests {
  readonly #storage: Storage;
  readonly #areIgnored: boolean;
  readonly #readers = new Map<string, Manifest>();
  readonly #trees = new WeakMap<Entry[], Tree>();
  /** The present listing's outputs. Each is read once, so that a batch shows whole or not at all. */
  #outputs = new Map<string, Promise<Tree> | undefined>();

  constructor(storage: Storage, settings: RawSettings = storage.settings) {
    this.#storage = storage;
    this.#areIgnored = fileStreamSettings.ignoreManifests.read(settings);
  }

  /** The outputs that the latest listing has met. */
  get outputs(): string[] {
    return [...this.#outputs.keys()];
  }

  startListing(): void {
    this.#outputs = new Map();
  }

  /** Notes that a folder has a manifest. */
  add(output: string): void {
    if (!this.#areIgnored && !this.#outputs.has(output)) this.#outputs.set(output, undefined);
  }

  /** Nothing, unless the folder is an output or lies within one. */
  async childrenOf(folder: string): Promise<Map<string, Entry> | undefined> {
    let output = folder;
    for (; !this.#outputs.has(output); output = parentUrl(output)) {
      if (this.#outputs.size === 0 || output === '/') return undefined;
    }
    const tree = this.#outputs.get(output) ?? this.#read(output);
    this.#outputs.set(output, tree);
    return (await tree).get(folder) ?? new Map();
  }

  async #read(output: string): Promise<Tree> {
    const fileSystem = await this.#storage.fileSystem(output);
    const reader = this.#readers.get(output) ?? new Manifest(fileSystem, output);
    this.#readers.set(output, reader);
    const files = await reader.filesOf(await reader.logFiles());
    if (!this.#trees.has(files)) this.#trees.set(files, treeOf(output, files));
    return this.#trees.get(files)!;
  }
}

function treeOf(output: string, files: Entry[]): Tree {
  const tree: Tree = new Map([[output, new Map()]]);
  const add = (entry: Entry) => {
    const url = parentUrl(entry.url);
    if (!tree.has(url)) {
      tree.set(url, new Map());
      add({ url, kind: 'folder', size: 0 });
    }
    tree.get(url)!.set(entry.url, entry);
  };
  files.forEach(add);
  return tree;
}
