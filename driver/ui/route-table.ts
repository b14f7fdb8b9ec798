/**
 * Finds a request's route. A web framework would do, but it loads on the thread that schedules
 * tasks, and the first look at a running job would hold that up for a fifth of a second.
 */
import { parse as parseQuery } from 'node:querystring';
import { Refusal } from './api/parameters.ts';

export interface RouteRequest {
  /** What stood in the place of each `:name` of the route's path. */
  params: Record<string, string>;
  /** A parameter that is repeated has an array. */
  query: unknown;
}

export interface Reply {
  contentType: string;
  body: string | Buffer;
}

type Handler = (request: RouteRequest) => Promise<Reply>;

export class RouteTable {
  readonly #routes: { pattern: string[]; handler: Handler }[] = [];

  /** `path` is such as `/jobs/:jobId`. */
  add(path: string, handler: Handler): void {
    this.#routes.push({ pattern: segmentsOf(path), handler });
  }

  async answer(url: string): Promise<Reply> {
    const [path = '', ...search] = url.split('?');
    const segments = segmentsOf(path).map(decode);
    for (const { pattern, handler } of this.#routes) {
      const params = match(pattern, segments);
      if (params) return handler({ params, query: parseQuery(search.join('?')) });
    }
    throw new Refusal(404, 'unknown path');
  }
}

const segmentsOf = (path: string) => path.replace(/\/$/, '').split('/');

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new Refusal(400, `This is not a valid url: "${segment}" has a wrong % escape.`);
  }
}

function match(pattern: string[], segments: string[]): RouteRequest['params'] | undefined {
  if (pattern.length !== segments.length) return undefined;
  const params: RouteRequest['params'] = {};
  for (const [place, segment] of segments.entries()) {
    const wanted = pattern[place]!;
    if (wanted.startsWith(':')) params[wanted.slice(1)] = segment;
    else if (wanted !== segment) return undefined;
  }
  return params;
}
