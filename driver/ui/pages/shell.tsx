/** What surrounds every page of an application. */
import { useEffect, useErrorBoundary, useState } from 'preact/hooks';
import type { Overview, VersionInfo } from '../api/views.ts';
import { OverviewContext, pathOf, PAUSES } from './application.ts';
import { Loaded } from './components/loaded.tsx';
import { Notice } from './components/notice.tsx';
import { Page } from './components/page.tsx';
import { Status } from './components/status.tsx';
import { TopBar } from './components/top-bar.tsx';
import { usePolled } from './polling.ts';
import { linkTo, type Route } from './route.ts';
import { ExecutorsPage } from './views/executors.tsx';
import { JobPage } from './views/job.tsx';
import { JobsPage } from './views/jobs.tsx';
import { QueriesPage } from './views/queries.tsx';
import { QueryPage } from './views/query.tsx';
import { SettingsPage } from './views/settings.tsx';
import { StagePage } from './views/stage.tsx';
import { StagesPage } from './views/stages.tsx';
import { CachedRddPage, StoragePage } from './views/storage.tsx';
import { StreamPage } from './views/stream.tsx';
import { StreamsPage } from './views/streams.tsx';

const TABS = {
  jobs: 'Jobs',
  stages: 'Stages',
  sql: 'SQL',
  streaming: 'Streaming',
  executors: 'Executors',
  storage: 'Cached data',
  settings: 'Settings',
};

type Server = VersionInfo['server'];

export function Shell({ appId, section, ids, server }: Required<Route> & { server: Server }) {
  const [state, setState] = useState<Overview['state']>('running');
  const answer = usePolled<Overview>(pathOf(appId, 'overview'), PAUSES[state]);
  const { data: overview, problem } = answer;
  useEffect(() => setState(overview?.state ?? 'running'), [overview?.state]);
  const tabs = Object.entries(TABS).filter(([path]) => path !== 'streaming' || overview?.streams);

  return (
    <>
      <TopBar>
        <nav aria-label="Pages">
          {tabs.map(([path, title]) => (
            <a
              key={path}
              href={linkTo(appId, path)}
              aria-current={path === section ? 'page' : undefined}
            >
              {title}
            </a>
          ))}
        </nav>
        {overview && (
          <div class="application">
            <span class="clipped" title={appId}>
              {overview.application.name}
            </span>
            <Status of={problem ? 'disconnected' : overview.state} />
          </div>
        )}
      </TopBar>
      <div role="status">
        <Notice server={server} answer={answer} />
      </div>
      <main>
        {overview?.notices.map((notice) => (
          <p key={notice} class="notice">
            {notice}
          </p>
        ))}
        <Loaded answer={overview ? { data: overview } : answer}>
          {(current) => (
            <OverviewContext.Provider value={current}>
              <Content key={[section, ...ids].join('/')} {...{ section, ids }} />
            </OverviewContext.Provider>
          )}
        </Loaded>
      </main>
    </>
  );
}

function Content({ section, ids: [id, attemptId = '0'] }: Route) {
  const [error] = useErrorBoundary();
  if (error) return <Page title="This page cannot be shown" subtitle={String(error)} />;
  switch (section) {
    case 'jobs':
      return id ? <JobPage jobId={id} /> : <JobsPage />;
    case 'stages':
      return id ? <StagePage stageId={id} attemptId={attemptId} /> : <StagesPage />;
    case 'sql':
      return id ? <QueryPage executionId={id} /> : <QueriesPage />;
    case 'streaming':
      return id ? <StreamPage runId={id} /> : <StreamsPage />;
    case 'executors':
      return <ExecutorsPage />;
    case 'storage':
      return id ? <CachedRddPage rddId={id} /> : <StoragePage />;
    case 'settings':
      return <SettingsPage />;
    default:
      return <Page title="There is no such page" />;
  }
}
