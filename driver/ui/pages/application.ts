/** The application that a page is about. */
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { ApplicationRoutes, Overview } from '../api/views.ts';
import { usePolled, type Answer } from './polling.ts';
import { linkTo } from './route.ts';

export const OverviewContext = createContext<Overview | undefined>(undefined);

/** Milliseconds between updates. */
export const PAUSES: Record<Overview['state'], number | undefined> = {
  running: 1000,
  incomplete: 10_000,
  lost: 60_000,
  ended: undefined,
};

export const useOverview = () => useContext(OverviewContext)!;

/** Gives the function that makes links to the application's pages. */
export function useLinks(): (path: string) => string {
  const { id } = useOverview().application;
  return (path) => linkTo(id, path);
}

export const pathOf = (appId: string, path: string) =>
  `applications/${encodeURIComponent(appId)}/${path}`;

type Parameters = Record<string, string | number | boolean | undefined>;

/** Keeps an answer up to date. Parameters fill the route's `:names`, and the rest are its query. */
export function useApi<Route extends keyof ApplicationRoutes>(
  route: Route,
  parameters: Parameters = {},
  { isFinal = false } = {},
): Answer<ApplicationRoutes[Route]> {
  const { application, state } = useOverview();
  const query = new URLSearchParams();
  let path: string = route;
  for (const [name, value] of Object.entries(parameters)) {
    if (value === undefined) continue;
    if (route.includes(`:${name}`)) path = path.replace(`:${name}`, encodeURIComponent(value));
    else query.set(name, String(value));
  }
  if (query.size > 0) path += `?${query}`;
  return usePolled(pathOf(application.id, path), isFinal ? undefined : PAUSES[state]);
}
