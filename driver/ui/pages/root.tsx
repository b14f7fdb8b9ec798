import { useEffect } from 'preact/hooks';
import type { ApplicationInfo, VersionInfo } from '../api/views.ts';
import { Loaded } from './components/loaded.tsx';
import { TopBar } from './components/top-bar.tsx';
import { usePolled } from './polling.ts';
import { linkTo, useRoute } from './route.ts';
import { Shell } from './shell.tsx';
import { ApplicationsPage } from './views/applications.tsx';

const LISTING_PAUSE = 10_000;

export function Root() {
  const { appId, section, ids } = useRoute();
  const server = usePolled<VersionInfo>('version').data?.server;
  if (!server) return <TopBar />;
  if (!appId) return <Start isHistory={server === 'history'} />;
  return <Shell key={appId} {...{ appId, section, ids, server }} />;
}

/** A history server lists its applications, and a driver goes straight to its own. */
function Start({ isHistory }: { isHistory: boolean }) {
  const answer = usePolled<ApplicationInfo[]>('applications', isHistory ? LISTING_PAUSE : 1000);
  const ownId = isHistory ? undefined : answer.data?.[0]?.id;
  useEffect(() => {
    if (ownId) location.replace(linkTo(ownId));
  }, [ownId]);

  return (
    <>
      <TopBar />
      <main>
        {isHistory && (
          <Loaded answer={answer}>{(all) => <ApplicationsPage applications={all} />}</Loaded>
        )}
      </main>
    </>
  );
}
