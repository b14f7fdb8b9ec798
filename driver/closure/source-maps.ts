import { readFileSync } from 'node:fs';
import { SourceMap, type SourceMapPayload, type SourceMapping } from 'node:module';
import { isAbsolute, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scriptName } from './script-name.ts';
import type { Script } from './scripts.ts';

/** Lines and columns count from zero. */
export interface Position {
  line: number;
  column: number;
}

/** A place in a file as its author wrote it. */
export interface Place extends Position {
  file: string;
  /** The text of the line, if it can still be had. */
  text(): string | undefined;
}

interface LoadedMap {
  map: SourceMap;
  payload: SourceMapPayload;
  /** What the map's sources are relative to. */
  base: URL;
}

const maps = new WeakMap<Script, LoadedMap | undefined>();

function loadMap({ name, sourceMap }: Script): LoadedMap | undefined {
  if (sourceMap === '') return undefined;
  let base = pathToFileURL(name);
  let json = sourceMap;
  try {
    if (sourceMap.startsWith('data:')) {
      json = Buffer.from(sourceMap.slice(sourceMap.indexOf(',') + 1), 'base64').toString();
    } else if (!sourceMap.startsWith('{')) {
      base = new URL(sourceMap, base);
      json = readFileSync(base, 'utf8');
    }
    const payload = JSON.parse(json) as SourceMapPayload;
    return { map: new SourceMap(payload), payload, base };
  } catch {
    // Packages often name maps that they do not ship. The compiled position is still true.
    return undefined;
  }
}

function lineOf(source: string | undefined, line: number): string | undefined {
  return source?.split('\n')[line];
}

/** Maps a position in a script back through the script's source map, if it has one. */
export function originalPlace(script: Script, { line, column }: Position): Place {
  if (!maps.has(script)) maps.set(script, loadMap(script));
  const loaded = maps.get(script);
  const entry: Partial<SourceMapping> = loaded?.map.findEntry(line, column) ?? {};
  const { originalSource, originalLine = 0, originalColumn = 0 } = entry;
  if (!loaded || originalSource === undefined || entry.generatedLine !== line) {
    const text = () => lineOf(script.source(), line - script.startLine);
    return { file: script.name, line, column, text };
  }
  const { sources, sourcesContent, sourceRoot } = loaded.payload;
  const source = sourceRoot ? `${sourceRoot.replace(/\/$/, '')}/${originalSource}` : originalSource;
  const file = isAbsolute(source) ? source : scriptName(new URL(source, loaded.base).href);
  const text = () => {
    const content = sourcesContent?.[sources.indexOf(originalSource)];
    try {
      return lineOf(content ?? readFileSync(file, 'utf8'), originalLine);
    } catch {
      return undefined;
    }
  };
  return { file, line: originalLine, column: originalColumn, text };
}

/** `file:line:column`, counted from one, with a short path for a file below the working folder. */
export function formatPlace({ file, line, column }: Place): string {
  const short = isAbsolute(file) ? relative(process.cwd(), file) : file;
  return `${short.startsWith('..') ? file : short || '<anonymous>'}:${line + 1}:${column + 1}`;
}
