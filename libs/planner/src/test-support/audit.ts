/** Holds a finished schedule against raw weather and geometry, as a marine coordinator would. It shares no code with the solvers. */
import type { Schedule } from '@lull/contracts';

const HOUR_MS = 3_600_000;
/** Day sheets give whole minutes. */
const ROUNDING_MS = 61_000;

export interface Ground {
  /** False for an hour that is rough or unknown for a job. */
  isWorkable(campaign: string, hourMs: number): boolean;
  vessels: Record<
    string,
    {
      seats: number;
      speedKn: number;
      transferMinutes: number;
      staysOffshore?: boolean;
      staysWithJob?: boolean;
      hasOwnCrew?: boolean;
      canSail(hourMs: number): boolean;
      /** By default it always can. */
      canTransfer?(turbine: string, hourMs: number): boolean;
    }
  >;
  positions: Record<string, { x: number; y: number }>;
  port: { x: number; y: number };
  /** The most in any hour of that day's shift. */
  techniciansOn(date: string): number;
  /** Only where their number changes during a shift. */
  techniciansAt?(hourMs: number): number;
  maxJobsPerDay: number;
}

function hoursTouched(start: Date | undefined, end: Date | undefined) {
  const [first, last] = [Math.floor(Number(start) / HOUR_MS), Math.ceil(Number(end) / HOUR_MS)];
  return Array.from({ length: last - first }, (_, i) => (first + i) * HOUR_MS);
}

/** Every unsafe hour, missed seat and impossible move. */
export function faultsOf({ jobs, daySheets }: Schedule, ground: Ground): string[] {
  const faults: string[] = [];
  const expectThat = (holds: boolean, fault: string) => holds || faults.push(fault);
  const visits = jobs.flatMap((job) => job.visits.map((visit) => ({ ...visit, job })));
  for (const { campaign, turbine, work, visits: own } of jobs) {
    const hours = work.flatMap(({ start, end }) => hoursTouched(start, end));
    expectThat(
      hours.every((hour) => ground.isWorkable(campaign, hour)),
      `${campaign} on ${turbine} works an unsafe hour`,
    );
    expectThat(
      hours.join() === own.flatMap(({ start, end }) => hoursTouched(start, end)).join(),
      `${campaign} on ${turbine} has hours in no visit`,
    );
  }
  const isOfCrew = ({ vessel }: { vessel: string }) => !ground.vessels[vessel]?.hasOwnCrew;
  for (const { job, vessel } of visits.filter((visit) => ground.vessels[visit.vessel]?.staysWithJob)) {
    const isDuring = ({ start, end }: (typeof visits)[number]) =>
      Number(start) < Number(job.end) && Number(end) > Number(job.start);
    expectThat(
      visits.filter(isDuring).every((visit) => (visit.job === job) === (visit.vessel === vessel)),
      `${vessel} does not stay with ${job.campaign} on ${job.turbine}`,
    );
  }
  const atWork = new Map<number, number>();
  for (const { start, end, job } of visits.filter(isOfCrew))
    for (const hour of hoursTouched(start, end))
      atWork.set(hour, (atWork.get(hour) ?? 0) + job.technicianCount);
  for (const [hour, count] of atWork)
    expectThat(
      count <= (ground.techniciansAt?.(hour) ?? Infinity),
      `${new Date(hour).toISOString()} lacks technicians`,
    );
  for (const date of new Set(visits.map((visit) => visit.date))) {
    const teams = [...new Set(visits.filter((visit) => visit.date === date).map(({ team }) => team))].map(
      (name) => {
        const own = visits
          .filter((visit) => visit.date === date && visit.team === name)
          .sort((a, b) => Number(a.start) - Number(b.start));
        expectThat(
          name !== '' && new Set(own.map(({ job }) => job)).size <= ground.maxJobsPerDay,
          `${date} ${name} has too many jobs`,
        );
        expectThat(
          own.every((visit, i) => i === 0 || Number(own[i - 1].end) <= Number(visit.start)),
          `${date} ${name} is in two places`,
        );
        return { name, own, size: Math.max(...own.map(({ job }) => job.technicianCount)) };
      },
    );
    const peopleIn = (some: typeof teams) => some.reduce((count, { size }) => count + size, 0);
    expectThat(
      peopleIn(teams.filter(({ own }) => isOfCrew(own[0]))) <= ground.techniciansOn(date),
      `${date} has too many technicians`,
    );
    const sheets = daySheets.filter((sheet) => sheet.date === date);
    const isAboard = (name: string) => (sheet: (typeof sheets)[number]) =>
      sheet.calls.some(({ team }) => team === name);
    expectThat(
      new Set(sheets.map(({ vessel }) => vessel)).size === sheets.length,
      `${date} has a vessel twice`,
    );
    for (const { name, own } of Object.keys(ground.vessels).length > 0 ? teams : []) {
      expectThat(sheets.filter(isAboard(name)).length === 1, `${date} ${name} is not on exactly one vessel`);
      const sheet = sheets.find(isAboard(name));
      const calls = sheet?.calls.filter(({ team }) => team === name) ?? [];
      const transferMs = 60_000 * (ground.vessels[sheet?.vessel ?? '']?.transferMinutes ?? 0);
      const stays = calls.flatMap((call, i) => (i % 2 === 0 ? { dropOff: call, pickUp: calls[i + 1] } : []));
      expectThat(
        stays.every(
          ({ dropOff, pickUp }) =>
            dropOff.kind === 'drop-off' && pickUp?.kind === 'pick-up' && dropOff.turbine === pickUp.turbine,
        ),
        `${date} ${name} is not collected where it was set down`,
      );
      for (const { job, start, end } of own) {
        const isThere = stays.some(
          ({ dropOff, pickUp }) =>
            dropOff.turbine === job.turbine &&
            Number(dropOff.time) + transferMs <= Number(start) + ROUNDING_MS &&
            Number(pickUp?.time) >= Number(end) - ROUNDING_MS,
        );
        expectThat(isThere, `${date} ${name} is not on ${job.turbine} for its work`);
      }
    }
    for (const sheet of sheets) {
      const { seats, speedKn, transferMinutes, staysOffshore, canSail, canTransfer } =
        ground.vessels[sheet.vessel];
      expectThat(
        peopleIn(teams.filter(({ name }) => isAboard(name)(sheet))) <= seats,
        `${date} ${sheet.vessel} lacks seats`,
      );
      expectThat(
        hoursTouched(sheet.departure, sheet.arrival).every(canSail),
        `${date} ${sheet.vessel} is out in an unsafe hour`,
      );
      for (const { turbine, time } of sheet.calls) {
        const hours = hoursTouched(time, new Date(Number(time) + Math.max(1, 60_000 * transferMinutes)));
        expectThat(
          hours.every((hour) => canTransfer?.(turbine, hour) ?? true),
          `${date} ${sheet.vessel} calls at ${turbine} while it is closed`,
        );
      }
      const inPort = (time: Date | undefined) =>
        staysOffshore ? [] : [{ ...ground.port, arrives: Number(time), leaves: Number(time) }];
      const way = [
        ...inPort(sheet.departure),
        ...sheet.calls.map(({ turbine, time }) => ({
          ...ground.positions[turbine],
          arrives: Number(time),
          leaves: Number(time) + 60_000 * transferMinutes,
        })),
        ...inPort(sheet.arrival),
      ];
      way.slice(1).forEach((to, i) => {
        const legMs = (HOUR_MS * Math.hypot(to.x - way[i].x, to.y - way[i].y)) / (1852 * speedKn);
        expectThat(
          way[i].leaves + legMs <= to.arrives + ROUNDING_MS,
          `${date} ${sheet.vessel} cannot make call ${i + 1} in time`,
        );
      });
    }
  }
  return faults;
}
