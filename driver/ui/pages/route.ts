/** The address after `#` says what is shown, so the pages work below any prefix of a proxy. */
import { useEffect, useState } from 'preact/hooks';

/** Of `#/app/:appId/:section/:ids…` */
export interface Route {
  appId?: string;
  section: string;
  ids: string[];
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

function routeOf(hash: string): Route {
  const [, , appId, section = 'jobs', ...ids] = hash.replace(/\/$/, '').split('/');
  return { appId: appId && decoded(appId), section, ids };
}

export const linkTo = (appId: string, path = 'jobs') =>
  `#/app/${encodeURIComponent(appId)}/${path}`;

export function useRoute(): Route {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = () => setHash(location.hash);
    addEventListener('hashchange', follow);
    follow();
    return () => removeEventListener('hashchange', follow);
  }, []);
  return routeOf(hash);
}
