// The tables of a day sheet, for the terminal, the report and the board. A page's script may import them.
import { groupBy, largest } from '@lull/foundation/browser';
import { blank, figures, tabulate, words, type Table } from './table';
import { teamName, teamPhrase } from './wording';

export { columnKinds, type Table } from './table';

/** Leaving port, a call at a turbine, or being back. */
export interface SheetCall {
  time: string;
  action: string;
  turbine?: string;
  campaign?: string;
  team?: string;
  technicianCount?: number;
}

/** One team's unbroken work on one job. */
export interface SheetVisit {
  team: string;
  start: string;
  end: string;
  turbine: string;
  campaign: string;
  description: string;
  technicianCount: number;
  /** Its place among its job's visits, counted from 0, and how many those are. */
  index: number;
  visitCount: number;
}

/** `visit 2 of 3`; nothing for a job's only one. */
export const nthVisit = (index: number, count: number): string =>
  count > 1 ? `visit ${index + 1} of ${count}` : '';

/** A vessel's calls, in order of time. */
export const callsTable = (calls: readonly SheetCall[]): Table =>
  tabulate(calls, [
    words('Time', ({ time }) => time),
    words('Call', ({ action }) => action),
    words('Turbine', ({ turbine = '' }) => turbine),
    words('Job', ({ campaign = '' }) => campaign),
    words('Team', ({ team }) => (team ? teamName(team) : '')),
    figures('People', ({ technicianCount }) => technicianCount, 0),
    blank('Actual time'),
  ]);

/** The visits of one shift, team by team. */
export const teamsTable = (visits: readonly SheetVisit[]): Table =>
  tabulate(visits, [
    words('Team', ({ team }) => team && teamName(team)),
    words('At work', ({ start, end }) => `${start} to ${end}`),
    words('Turbine', ({ turbine }) => turbine),
    words('Job', ({ campaign }) => campaign),
    figures('People', ({ technicianCount }) => technicianCount, 0),
    words('Work', ({ description, index, visitCount }) =>
      [description, nthVisit(index, visitCount)].filter(Boolean).join(', '),
    ),
    blank('Actual hours'),
  ]);

/** A row for each team, with room for who is in it. */
export const namesTable = (visits: readonly SheetVisit[]): Table =>
  tabulate(
    [...groupBy(visits, ({ team }) => team)].filter(([team]) => team),
    [
      words('Team', ([team, ofTeam]) =>
        teamPhrase(team, largest(ofTeam.map(({ technicianCount }) => technicianCount))),
      ),
      blank('Names'),
    ],
  );
