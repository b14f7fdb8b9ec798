/** What surrounds every page of an application. */
import { useEffect, useState } from 'preact/hooks';
import type { Overview, VersionInfo } from '../api/views.ts';
import { OverviewContext, pathOf, PAUSES } from './application.ts';
import { Loaded } from './components/loaded.tsx';
import { Page } from './components/page.tsx';
import { Status } from './components/status.tsx';
import { TopBar } from './components/top-bar.tsx';
import { usePolled, type Problem } from './polling.ts';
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

const TABS = {
  jobs: 'Jobs',
  stages: 'Stages',
  sql: 'SQL',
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

  return (
    <>
      <TopBar>
        <nav aria-label="Pages">
          {Object.entries(TABS).map(([path, title]) => (
            <a href={linkTo(appId, path)} aria-current={path === section ? 'page' : undefined}>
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
        {overview && <Notice {...{ server, problem }} state={overview.state} />}
      </div>
      <main>
        <Loaded answer={answer}>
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

function Notice(props: { server: Server; problem?: Problem; state: Overview['state'] }) {
  const { server, problem, state } = props;
  if (problem?.kind === 'unreachable' && server === 'driver') {
    return (
      <p class="notice">
        <strong>The driver has gone.</strong> This is the last that it reported. If it wrote an
        event log, <code>kindling history</code> shows the rest.
      </p>
    );
  }
  if (problem?.kind === 'refused' && problem.status === 404 && server === 'driver') {
    return (
      <p class="notice">
        <strong>The driver has gone,</strong> and <a href="./">another application</a> has its port.
      </p>
    );
  }
  if (problem) {
    return (
      <p class="notice">
        <strong>This page is not up to date.</strong>{' '}
        {problem.kind === 'refused' ? problem.message : 'The server does not answer.'}
      </p>
    );
  }
  if (state !== 'incomplete') return null;
  return (
    <p class="notice">
      <strong>This log has no end.</strong> Its driver is still at work, or was killed.
    </p>
  );
}

function Content({ section, ids: [id, attemptId = '0'] }: Route) {
  switch (section) {
    case 'jobs':
      return id ? <JobPage jobId={id} /> : <JobsPage />;
    case 'stages':
      return id ? <StagePage stageId={id} attemptId={attemptId} /> : <StagesPage />;
    case 'sql':
      return id ? <QueryPage executionId={id} /> : <QueriesPage />;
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
