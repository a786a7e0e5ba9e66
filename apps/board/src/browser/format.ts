import type { View } from '../protocol';

/** `Team 1` for `team-1`. */
export const teamName = (team: string): string => (team ? team.replace(/^team-/, 'Team ') : 'No team');

/** A change in what the plan minimises: money or energy. */
export const inObjective = ({ isByCost }: View, change: { energyMwh: number; cost?: number }): number =>
  isByCost ? (change.cost ?? 0) : change.energyMwh;
