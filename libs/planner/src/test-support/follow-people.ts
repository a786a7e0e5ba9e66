/**
 * Follows every team, vessel and hour of work from one revision of a schedule to the next. It reads the JSON that
 * users get, and shares no code with the planner.
 */

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
/** Sheets give times to the minute. */
const ROUNDING = 1.5 * MINUTE;

interface Call {
  campaign: string;
  turbine: string;
  time: string;
  team: string;
  kind: string;
  technicianCount: number;
}

export interface Sheet {
  date: string;
  vessel: string;
  departure: string;
  arrival: string;
  technicianCount: number;
  calls: Call[];
}

interface Job {
  campaign: string;
  turbine: string;
  technicianCount: number;
  work: { start: string; end: string }[];
}

export interface Revision {
  now: string;
  jobs: Job[];
  daySheets: Sheet[];
  pastDaySheets?: Sheet[];
  unplannedJobs: { campaign: string }[];
  heldJobs?: { campaign: string }[];
}

/** What is true of an open order, by the site's own books. Times are in milliseconds. */
export interface Order {
  id: string;
  /** The hours that it takes in all. */
  totalHours: number;
  /** Replaces `totalHours` while it holds. */
  said?: { hoursLeft: number; at: number };
  isRepair: boolean;
  /** No work before then counts, or may be planned. */
  notBefore: number;
  /** The hours that people say they worked, and the dates whose planned hours those replace. */
  reportedHours: number[];
  reportedDates: string[];
  pinnedDate?: string;
}

export interface Site {
  technicians: number;
  maxJobsPerDay: number;
  /** For every vessel. */
  metresPerHour: number;
  transferMinutes: number;
  places: Record<string, { x: number; y: number }>;
  orders: Order[];
  /** The date on which the shift of some hour starts. */
  shiftDateOf(time: number): string;
  isRough(time: number): boolean;
  isCancelled(date: string, vessel: string): boolean;
}

/** Each begins with its kind, such as `stranded:`. */
export type Faults = string[];

const at = (text: string): number => Date.parse(text);
const clock = (time: number): string => new Date(time).toISOString().slice(5, 16);
const sheetsOf = ({ pastDaySheets = [], daySheets }: Revision): Sheet[] => [...pastDaySheets, ...daySheets];
const nameOf = ({ vessel, date }: Sheet): string => `${vessel} on ${date}`;
const hoursBetween = (from: number, until: number): number[] =>
  Array.from({ length: Math.max(0, Math.ceil((until - from) / HOUR)) }, (_, i) => from + i * HOUR);

export const hoursOf = ({ jobs }: Revision, id: string): number[] =>
  jobs
    .filter(({ campaign }) => campaign === id)
    .flatMap(({ work }) => work.flatMap(({ start, end }) => hoursBetween(at(start), at(end))));

/** All that is wrong with a revision, by itself and as the one that follows another. */
export function faultsOf(site: Site, before: Revision | undefined, after: Revision): Faults {
  return [
    ...sheetsOf(after).flatMap((sheet) => tripFaults(site, sheet)),
    ...fleetFaults(site, after),
    ...workFaults(site, after),
    ...(before ? pastFaults(site, before, after) : []),
    ...site.orders.flatMap((order) => orderFaults(site, order, before, after)),
  ];
}

function tripFaults({ places, metresPerHour, transferMinutes }: Site, sheet: Sheet): Faults {
  const faults: Faults = [];
  const whereabouts = new Map<string, string>();
  let [place, free] = ['port', at(sheet.departure)];
  const sailTo = (next: string, time: number): void => {
    const metres = Math.hypot(places[next].x - places[place].x, places[next].y - places[place].y);
    if (free + (metres / metresPerHour) * HOUR > time + ROUNDING)
      faults.push(`two places: ${nameOf(sheet)} cannot be at ${next} by ${clock(time)}`);
    [place, free] = [next, time + transferMinutes * MINUTE];
  };
  for (const { team, turbine, time, kind } of sheet.calls) {
    sailTo(turbine, at(time));
    if ((whereabouts.get(team) ?? 'aboard') !== (kind === 'drop-off' ? 'aboard' : turbine))
      faults.push(
        `two places: ${team} of ${nameOf(sheet)} is not there for its ${kind} at ${clock(at(time))}`,
      );
    whereabouts.set(team, kind === 'drop-off' ? turbine : 'aboard');
  }
  sailTo('port', at(sheet.arrival));
  for (const [team, where] of whereabouts)
    if (where !== 'aboard') faults.push(`stranded: ${nameOf(sheet)} leaves ${team} on ${where}`);
  return faults;
}

function fleetFaults({ technicians }: Site, revision: Revision): Faults {
  const sheets = sheetsOf(revision);
  return sheets.flatMap((sheet, i) => {
    const sameDay = sheets.filter(({ date }) => date === sheet.date);
    const people = sameDay.reduce((sum, { technicianCount }) => sum + technicianCount, 0);
    const others = sheets.slice(0, i);
    const clashes = ({ vessel, date, departure, arrival }: Sheet): boolean =>
      vessel === sheet.vessel &&
      (date === sheet.date || (at(departure) < at(sheet.arrival) && at(sheet.departure) < at(arrival)));
    const sharesTeam = ({ date, calls }: Sheet): boolean =>
      date === sheet.date && calls.some(({ team }) => sheet.calls.some((call) => call.team === team));
    return [
      ...(others.some(clashes) ? [`two places: ${nameOf(sheet)} makes two trips`] : []),
      ...(others.some(sharesTeam) ? [`changed vessel: a team of ${nameOf(sheet)} rides on another too`] : []),
      ...(people > technicians
        ? [`two places: ${people} of ${technicians} people sail on ${sheet.date}`]
        : []),
    ];
  });
}

/** Every hour of work has a team of its own on the turbine. */
function workFaults(site: Site, revision: Revision): Faults {
  const stays = sheetsOf(revision).flatMap(({ date, calls }) =>
    calls.flatMap((call, i) => {
      const end = calls.slice(i + 1).find(({ team }) => team === call.team)?.time;
      const stay = {
        ...call,
        team: `${call.team} on ${date}`,
        from: at(call.time),
        until: end ? at(end) : 0,
      };
      return call.kind === 'drop-off' ? [stay] : [];
    }),
  );
  const faults: Faults = [];
  const busy = new Set<string>();
  const jobsByTeam = new Map<string, Set<string>>();
  for (const { campaign, turbine, technicianCount } of revision.jobs) {
    const reported = site.orders.find(({ id }) => id === campaign)?.reportedHours ?? [];
    for (const hour of hoursOf(revision, campaign).filter((one) => !reported.includes(one))) {
      const there = stays.filter(
        (stay) =>
          stay.turbine === turbine &&
          stay.technicianCount >= technicianCount &&
          stay.from + site.transferMinutes * MINUTE <= hour + ROUNDING &&
          stay.until >= hour + HOUR - ROUNDING,
      );
      if (there.length === 0)
        faults.push(`no team: ${campaign} is worked at ${clock(hour)} by nobody on a sheet`);
      if (busy.has(`${turbine} ${hour}`))
        faults.push(`counted twice: ${turbine} has two jobs at ${clock(hour)}`);
      busy.add(`${turbine} ${hour}`);
      if (there.length === 1)
        jobsByTeam.set(there[0].team, new Set(jobsByTeam.get(there[0].team)).add(campaign));
    }
  }
  for (const [team, jobs] of jobsByTeam)
    if (jobs.size > site.maxJobsPerDay) faults.push(`overworked: ${team} does ${jobs.size} jobs`);
  return faults;
}

/** A trip that had not left by the last revision may have been kept in by the sea. Any may be cancelled. */
function mayHaveStayedIn(site: Site, sheet: Sheet, before: Revision, now: number): boolean {
  const hours = hoursBetween(Math.floor(at(sheet.departure) / HOUR) * HOUR, Math.min(now, at(sheet.arrival)));
  return (
    site.isCancelled(sheet.date, sheet.vessel) ||
    (at(sheet.departure) >= at(before.now) && hours.some(site.isRough))
  );
}

function pastFaults(site: Site, before: Revision, after: Revision): Faults {
  const now = at(after.now);
  const left = (revision: Revision): Sheet[] =>
    sheetsOf(revision).filter(({ departure }) => at(departure) < now);
  const story = ({ departure, technicianCount, calls }: Sheet): string =>
    JSON.stringify([departure, technicianCount, calls.filter(({ time }) => at(time) < now)]);
  const changed = left(before).flatMap((sheet): Faults => {
    const kept = sheetsOf(after).find(
      (other) => nameOf(other) === nameOf(sheet) && at(other.departure) < now,
    );
    if (!kept) {
      if (mayHaveStayedIn(site, sheet, before, now)) return [];
      const isOut = sheet.calls.some(({ kind, time }) => kind === 'pick-up' && at(time) > now);
      return [`${isOut ? 'stranded' : 'past changed'}: ${nameOf(sheet)} had left, and is gone`];
    }
    const isBack = at(sheet.arrival) <= now;
    const sizes = new Map(sheet.calls.map(({ team, technicianCount }) => [team, technicianCount]));
    const isNew = ({ team, technicianCount }: Call): boolean =>
      (sizes.get(team) ?? technicianCount) !== technicianCount;
    return [
      ...(site.isCancelled(sheet.date, sheet.vessel)
        ? [`past changed: ${nameOf(sheet)} sails, though cancelled`]
        : []),
      ...(story(kept) !== story(sheet) || (isBack && kept.arrival !== sheet.arrival)
        ? [`past changed: ${nameOf(sheet)} has another departure, other people or other past calls`]
        : []),
      ...(kept.calls.some(isNew)
        ? [`changed vessel: people join or leave a team of ${nameOf(sheet)} at sea`]
        : []),
      ...(at(kept.arrival) <= now === after.daySheets.includes(kept)
        ? [`past changed: ${nameOf(sheet)} is in the wrong list`]
        : []),
    ];
  });
  const invented = left(after).filter(
    (sheet) => !left(before).some((other) => nameOf(other) === nameOf(sheet)),
  );
  return [...changed, ...invented.map((sheet) => `past changed: ${nameOf(sheet)} leaves in the past`)];
}

function orderFaults(site: Site, order: Order, before: Revision | undefined, after: Revision): Faults {
  const { id, said, notBefore, reportedHours, reportedDates, pinnedDate } = order;
  const now = at(after.now);
  const hours = hoursOf(after, id);
  const [past, coming] = [hours.filter((hour) => hour < now), hours.filter((hour) => hour >= now)];
  const planned = before ? hoursOf(before, id).filter((hour) => hour < now) : [];
  const isListed = (jobs: { campaign: string }[] = []): boolean =>
    jobs.some(({ campaign }) => campaign === id);
  const faults: Faults = [];

  for (const hour of past.filter((one) => !planned.includes(one) && !reportedHours.includes(one)))
    faults.push(`past changed: ${id} gains the hour ${clock(hour)}`);
  const sinceSaid = past.filter((hour) => hour >= (said?.at ?? Infinity)).length;
  const mayBeLost = (hour: number): boolean => {
    const date = site.shiftDateOf(hour);
    const sheets = before ? sheetsOf(before).filter((sheet) => sheet.date === date) : [];
    return (
      hour < notBefore ||
      reportedDates.includes(date) ||
      (said !== undefined && hour >= said.at && sinceSaid >= said.hoursLeft) ||
      sheets.some(({ vessel }) => site.isCancelled(date, vessel)) ||
      (hour >= at(before?.now ?? '') && hoursBetween(hour - 14 * HOUR, hour + HOUR).some(site.isRough))
    );
  };
  for (const hour of [...planned.filter((one) => !mayBeLost(one)), ...reportedHours])
    if (!past.includes(hour)) faults.push(`past changed: ${id} loses the hour ${clock(hour)}`);
  if (coming.some((hour) => hour < notBefore)) faults.push(`too early: ${id} is planned before its date`);

  if (isListed(after.unplannedJobs) || isListed(after.heldJobs))
    return coming.length > 0 ? [...faults, `counted twice: ${id} is both planned and not`] : faults;
  const left = Math.max(0, said ? said.hoursLeft - sinceSaid : order.totalHours - past.length);
  const leftToMend = order.totalHours - past.filter((hour) => hour >= notBefore).length;
  const wanted = order.isRepair && !said && left === 0 ? Math.max(0, leftToMend) : left;
  if (coming.length > wanted)
    faults.push(`counted twice: ${id} has ${coming.length} hours to come, and needs ${wanted}`);
  if (coming.length < wanted)
    faults.push(
      `${order.isRepair ? 'unmended' : 'cut short'}: ${id} has ${coming.length} hours to come, and needs ${wanted}`,
    );
  if (
    pinnedDate &&
    wanted > 0 &&
    at(pinnedDate) > now &&
    !hours.some((hour) => site.shiftDateOf(hour) === pinnedDate)
  )
    faults.push(`unpinned: ${id} has no visit on ${pinnedDate}`);
  return faults;
}
