import { TOLERANCE_HOURS, type Refusal } from './demands';
import type { Team, Visit } from './visits';

/** The most orders of calls that are tried for one trip. */
const MAX_STEPS = 100;

/** A vessel alongside a turbine. */
export interface Call {
  kind: 'drop-off' | 'pick-up';
  team: Team;
  /** The visit that the team goes to, or comes from. */
  visit: Visit;
  hour: number;
}

/** What a vessel does for a team while others work: collect it, set it down, or both. */
export interface Errand {
  team: Team;
  from?: Visit;
  to?: Visit;
  /** Its first call begins no earlier than the one, and its last ends by the other. */
  readyHour: number;
  dueHour: number;
  /** Where it is given, the team stays aboard until then. */
  setDownHour?: number;
}

export interface Sailing {
  hoursBetween(fromTurbine: number, toTurbine: number): number;
  transferHours: number;
  /** The first moment, from some moment on, at which a transfer at a turbine may begin. */
  openFrom(turbine: number, hour: number): number;
}

const byDue = (errands: readonly Errand[]): Errand[] =>
  errands.toSorted((a, b) => a.dueHour - b.dueHour || a.readyHour - b.readyHour);

/** Whether a vessel is in time if it does each errand whole, the most pressing first. Its calls are added to `calls`. */
export function fitOneByOne(
  errands: readonly Errand[],
  { hoursBetween, transferHours, openFrom }: Sailing,
  start?: { turbine: number; hour: number },
  calls?: Call[],
): boolean {
  let { turbine, hour } = start ?? { turbine: 0, hour: -Infinity };
  for (const { team, from, to, readyHour, dueHour } of byDue(errands)) {
    for (const visit of [from, to]) {
      if (!visit) continue;
      hour = openFrom(
        visit.job.turbine,
        Math.max(readyHour, hour + hoursBetween(turbine, visit.job.turbine)),
      );
      calls?.push({ kind: visit === from ? 'pick-up' : 'drop-off', team, visit, hour });
      hour += transferHours;
      turbine = visit.job.turbine;
    }
    if (hour > dueHour + TOLERANCE_HOURS) return false;
  }
  return true;
}

/** An order of calls that does every errand in time, for a vessel that is at a turbine at some hour. */
export function callsFor(
  errands: readonly Errand[],
  startTurbine: number,
  startHour: number,
  sailing: Sailing,
): Call[] | Refusal {
  const plain: Call[] = [];
  const areAllMoves = errands.every(({ from, to, setDownHour }) => from && to && setDownHour === undefined);
  if (areAllMoves && fitOneByOne(errands, sailing, { turbine: startTurbine, hour: startHour }, plain))
    return plain;
  const { hoursBetween, transferHours, openFrom } = sailing;
  const queue = byDue(errands);
  const isAboard = queue.map(({ from }) => from === undefined);
  const isDone = queue.map(() => false);
  const calls: Call[] = [];
  let steps = 0;
  const readyHourOf = (i: number): number =>
    (isAboard[i] ? queue[i].setDownHour : undefined) ?? queue[i].readyHour;
  const nextCall = (
    i: number,
    turbine: number,
    hour: number,
  ): { visit: Visit; hour: number; endHour: number } => {
    const { from, to } = queue[i];
    const visit = (isAboard[i] ? to : from) as Visit;
    const arrivalHour = hour + hoursBetween(turbine, visit.job.turbine);
    const alongsideHour = openFrom(visit.job.turbine, Math.max(readyHourOf(i), arrivalHour));
    const onwardHours =
      !isAboard[i] && to ? hoursBetween(visit.job.turbine, to.job.turbine) + transferHours : 0;
    return { visit, hour: alongsideHour, endHour: alongsideHour + transferHours + onwardHours };
  };
  const extend = (turbine: number, hour: number): boolean => {
    const open = [...queue.keys()].filter((i) => !isDone[i]);
    if (open.length === 0) return true;
    const next = open.map((i) => nextCall(i, turbine, hour));
    let transferCount = 0;
    for (let k = 0; k < open.length; k++) {
      const { dueHour, to } = queue[open[k]];
      transferCount += !isAboard[open[k]] && to ? 2 : 1;
      if (Math.max(next[k].endHour, hour + transferCount * transferHours) > dueHour + TOLERANCE_HOURS)
        return false;
    }
    // What can be done now comes before what must be waited for; else the most pressing comes first.
    const waitOf = (k: number): number => Math.max(hour, readyHourOf(open[k]));
    const order = [...open.keys()].sort((a, b) => waitOf(a) - waitOf(b));
    return order.some((k) => {
      const i = open[k];
      if (next[k].hour > queue[open[0]].dueHour + TOLERANCE_HOURS || ++steps > MAX_STEPS) return false;
      const wasAboard = isAboard[i];
      const { visit } = next[k];
      calls.push({
        kind: wasAboard ? 'drop-off' : 'pick-up',
        team: queue[i].team,
        visit,
        hour: next[k].hour,
      });
      isDone[i] = wasAboard || queue[i].to === undefined;
      isAboard[i] = true;
      if (extend(visit.job.turbine, next[k].hour + transferHours)) return true;
      calls.pop();
      isDone[i] = false;
      isAboard[i] = wasAboard;
      return false;
    });
  };
  if (extend(startTurbine, startHour)) return calls;
  return steps > MAX_STEPS ? 'gave-up' : 'no';
}

/**
 * The same calls in the same order, with each drop-off as late as its work and the next call allow. So a team
 * waits aboard, not on a turbine.
 */
export function withLateDropOffs(
  calls: readonly Call[],
  { hoursBetween, transferHours, openFrom }: Sailing,
): Call[] {
  const later = [...calls];
  for (let i = later.length - 2; i >= 0; i--) {
    const [call, next] = [later[i], later[i + 1]];
    const { turbine } = call.visit.job;
    const leavingHour = next.hour - hoursBetween(turbine, next.visit.job.turbine);
    const hour = Math.min(call.visit.start, leavingHour) - transferHours;
    if (call.kind === 'drop-off' && hour > call.hour + TOLERANCE_HOURS && openFrom(turbine, hour) === hour)
      later[i] = { ...call, hour };
  }
  return later;
}
