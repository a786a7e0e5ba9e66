export { jobName } from '@lull/report/wording';

export interface JobName {
  campaign: string;
  turbine: string;
}

export const isSameJob = (a: JobName, b: JobName): boolean =>
  a.campaign === b.campaign && a.turbine === b.turbine;
