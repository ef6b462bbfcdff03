/** The slow work of the window, which runs in the job thread. Each takes and returns plain data. */
export const jobs = {
  open: () => import('./jobs/open'),
  sample: () => import('./jobs/sample'),
  study: () => import('./jobs/study'),
  table: () => import('./jobs/table'),
  preview: () => import('./jobs/preview'),
  'outage-logs': () => import('./jobs/outage-logs'),
  'observed-outages': () => import('./jobs/observed-outages'),
  'file-facts': () => import('./jobs/file-facts'),
  'region-files': () => import('./jobs/region-files'),
  'log-fit': () => import('./jobs/log-fit'),
  export: () => import('./jobs/export'),
  project: () => import('./jobs/project'),
  report: () => import('./jobs/report'),
  changes: () => import('./jobs/changes'),
  background: () => import('./jobs/background'),
  findings: () => import('./jobs/findings'),
  cluster: () => import('./jobs/cluster'),
}

export type JobName = keyof typeof jobs

type JobOf<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>['default']

export type JobInput<Name extends JobName> = Parameters<JobOf<Name>>[0]

export type JobOutput<Name extends JobName> = Awaited<ReturnType<JobOf<Name>>>
