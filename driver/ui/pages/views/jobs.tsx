import type { JobData } from '../../api/views.ts';
import { useApi, useLinks, useOverview } from '../application.ts';
import { useBatchFilter } from '../components/batch-filter.tsx';
import { FailureReport } from '../components/failure.tsx';
import { useFilter } from '../components/filter.tsx';
import { Findings } from '../components/findings.tsx';
import { Name } from '../components/links.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Dropped, Figures, Page, Panel } from '../components/page.tsx';
import { JobProgress, Meter } from '../components/progress.tsx';
import { Status, wordFor } from '../components/status.tsx';
import { List, type Column } from '../components/table.tsx';
import { count, duration, moment, plural } from '../format.ts';

export function JobsPage() {
  const { application, now, findings, jobs, tasks, executors, dropped } = useOverview();
  const [run] = application.attempts;
  const link = useLinks();
  const answer = useApi('jobs');
  const { box, matches, isSet } = useFilter('Filter jobs');
  const { button, isShown, isHiding } = useBatchFilter();
  const lastFailed = answer.data?.find(({ failure }) => failure);

  return (
    <Page
      title={application.name}
      subtitle={
        <>
          <span>{application.id}</span>
          <span>
            Started {moment(run.startTime)} by {run.sparkUser}
          </span>
        </>
      }
    >
      <Figures
        of={{
          Duration: duration(now - run.startTimeEpoch),
          Jobs: <Tally {...jobs} />,
          Tasks: <Tally {...tasks} />,
          Executors:
            run.completed || run.driverLost ? (
              count(executors.active + executors.removed)
            ) : (
              <>
                {count(executors.active)} <small>with {plural(executors.cores, 'core')}</small>
              </>
            ),
        }}
      />
      {lastFailed?.failure && (
        <FailureReport
          title={<a href={link(`jobs/${lastFailed.jobId}`)}>Job {lastFailed.jobId} failed</a>}
          failure={lastFailed.failure}
        />
      )}
      <Findings of={findings} />
      <Panel title="Jobs" tools={[button, box]}>
        <Loaded answer={answer}>
          {(all) => (
            <List
              columns={columnsFor(all, link)}
              rows={all
                .filter(isShown)
                .filter((job) =>
                  matches(job.name, job.description, job.jobGroup, wordFor(job.status)),
                )}
              keyOf={({ jobId }) => jobId}
              order={{ title: 'Job', isDescending: true }}
              whenEmpty={isSet || isHiding ? 'No job matches.' : 'No job has started.'}
            />
          )}
        </Loaded>
        <Dropped count={dropped.jobs} noun="jobs" />
      </Panel>
    </Page>
  );
}

function Tally({ succeeded, running, failed }: Record<'succeeded' | 'running' | 'failed', number>) {
  return (
    <>
      {count(succeeded)} <small>done</small>
      {running > 0 && <small class="lively"> {count(running)} running</small>}
      {failed > 0 && <small class="alarming"> {count(failed)} failed</small>}
    </>
  );
}

function columnsFor(jobs: JobData[], link: (path: string) => string): Column<JobData>[] {
  const longest = jobs.reduce((most, job) => Math.max(most, job.duration), 0);
  return [
    { title: 'Job', kind: 'figure', value: (job) => job.jobId, cell: (job) => job.jobId },
    {
      title: 'Name',
      kind: 'wide',
      value: (job) => job.description || job.name,
      cell: ({ jobId, name, description, failure }) => (
        <Name
          href={link(`jobs/${jobId}`)}
          name={description || name}
          note={description && name}
          error={failure?.message}
        />
      ),
    },
    { title: 'Status', value: (job) => job.status, cell: (job) => <Status of={job.status} /> },
    { title: 'Tasks', value: (job) => job.numTasks, cell: (job) => <JobProgress job={job} /> },
    { title: 'Started', kind: 'figure', cell: (job) => moment(job.submissionTime) },
    {
      title: 'Duration',
      kind: 'figure',
      value: (job) => job.duration,
      cell: (job) => <Meter part={job.duration} whole={longest} label={duration(job.duration)} />,
    },
  ];
}
