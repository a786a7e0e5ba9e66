export interface JobName {
  campaign: string;
  turbine: string;
}

/** `T07 repair`. */
export const jobName = ({ turbine, campaign }: JobName): string => `${turbine} ${campaign}`;

export const isSameJob = (a: JobName, b: JobName): boolean =>
  a.campaign === b.campaign && a.turbine === b.turbine;
