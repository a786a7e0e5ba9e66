/** A small site that lives through a week of surprises, drawn from a seed. It keeps its own books of what is true. */
import { Random, range } from '@lull/foundation';
import { hoursOf, type Order, type Revision, type Site } from './follow-people';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const MONDAY = Date.UTC(2031, 5, 2);
const WEATHER_DAYS = 16;
const SPEED_KN = 20;

const text = (time: number): string => new Date(time).toISOString().slice(0, 16);
const dateOf = (time: number): string => text(time).slice(0, 10);

/** An order as the export has it, with the site's books on it. */
interface Row extends Order {
  turbine: string;
  status: string;
  workHours: number;
  technicians: number;
  interruptible: boolean;
  reported: number;
  remainingHours?: number;
  isGone?: boolean;
}

export class MadeUpWeek {
  now: number;
  /** What has happened, to go with a failure. */
  readonly story: string[] = [];
  private readonly random: Random;
  private readonly rows: Row[] = [];
  private readonly roughHours = new Set<number>();
  private readonly winds: number[];
  private readonly progress: object[] = [];
  private readonly cancelled: { date: string; vessel?: string }[] = [];
  private readonly terms;

  /** @param hasReports False keeps to what the earlier releases could be told: no reports, pins or holds. */
  constructor(
    seed: number,
    private readonly hasReports = true,
  ) {
    const random = (this.random = new Random(seed));
    this.terms = {
      shiftStartHour: this.pick([8, 8, 8, 7, 20]),
      technicians: this.pick([4, 6, 8]),
      maxJobsPerDay: this.pick([1, 2, 3, 3]),
      transferMinutes: this.pick([0, 5, 10]),
      vessels: range(0, this.pick([1, 2, 2])).map((i) => ({
        name: `ctv-${i + 1}`,
        seats: this.pick([4, 6]),
      })),
      places: {
        port: { x: -5000 - random.below(40_000), y: 0 },
        ...Object.fromEntries(range(0, 6).map((i) => [`T${i + 1}`, { x: 1300 * (i % 3), y: 900 * i }])),
      } as Site['places'],
    };
    this.winds = range(0, WEATHER_DAYS).map(() => 4 + random.below(9));
    this.now = MONDAY + (this.terms.shiftStartHour - 3) * HOUR;
    for (let count = 0; count < 7; count++) this.addOrder(false);
    this.changeForecast();
  }

  get site(): Site {
    const { shiftStartHour } = this.terms;
    return {
      ...this.terms,
      metresPerHour: 1852 * SPEED_KN,
      orders: this.open.map((row) =>
        row.remainingHours === undefined
          ? row
          : { ...row, said: { hoursLeft: row.remainingHours, at: this.now } },
      ),
      shiftDateOf: (time) => dateOf(time - shiftStartHour * HOUR),
      isRough: (time) => this.roughHours.has(time),
      isCancelled: (date, vessel) =>
        this.cancelled.some((entry) => entry.date === date && (entry.vessel ?? vessel) === vessel),
    };
  }

  /** The plan, the export and the weather, by file name. */
  get files(): Record<string, string> {
    const { shiftStartHour, technicians, maxJobsPerDay, transferMinutes, vessels, places } = this.terms;
    const { port, ...turbines } = places;
    const limits = { waveHeightM: { max: 1.5 } };
    const pinned = this.rows.flatMap(({ id, turbine, pinnedDate: visit }) =>
      visit ? { campaign: id, turbine, visit } : [],
    );
    const plan = {
      timeZone: 'UTC',
      farm: {
        layout: Object.entries(turbines).map(([id, place]) => ({ id, ...place })),
        wake: { model: 'none' },
        turbine: {
          curve: [
            [0, 0, 0.7],
            [25, 10_000, 0.7],
          ],
          rotorDiameterM: 150,
          hubHeightM: 100,
        },
      },
      weather: { files: ['weather.csv'], windHeightM: 100 },
      crew: {
        shift: {
          start: `${shiftStartHour}:00`.padStart(5, '0'),
          end: `${(shiftStartHour + 9) % 24}:00`.padStart(5, '0'),
        },
        technicians,
        maxJobsPerDay,
      },
      vessels: vessels.map((vessel, i) => ({
        ...vessel,
        dayRate: 1500 + 300 * i,
        speedKn: SPEED_KN,
        transferMinutes,
        limits,
      })),
      port,
      workOrders: [
        {
          file: 'orders.csv',
          defaults: { downtime: 'shift-only' },
          types: { CM: { priority: 1, downSince: 'reported' } },
          holdStatuses: this.hasReports ? ['WMATL'] : undefined,
        },
      ],
      ...(this.hasReports && { progress: this.progress, cancelledTrips: this.cancelled, pinned }),
      bestEffort: true,
      objective: 'cost',
      price: { perMwh: 100, currency: 'EUR' },
    };
    const orders = this.rows
      .filter(({ isGone }) => !isGone)
      .map((row) => {
        const date = row.notBefore > row.reported ? dateOf(row.notBefore) : '';
        const dates = row.isRepair ? [text(row.reported), '', date] : ['', date, ''];
        const due = dateOf(Math.max(row.notBefore, row.reported) + 4 * DAY);
        const { id, turbine, status, workHours, remainingHours, technicians, interruptible } = row;
        return [
          id,
          turbine,
          row.isRepair ? 'CM' : 'PM',
          status,
          workHours,
          remainingHours,
          technicians,
          interruptible,
          due,
          ...dates,
        ].join();
      });
    const hours = range(0, 24 * WEATHER_DAYS).map((i) => {
      const time = MONDAY - DAY + i * HOUR;
      return [text(time), this.winds[Math.floor(i / 24)], 270, this.roughHours.has(time) ? 2.5 : 0.8].join();
    });
    return {
      'plan.json': JSON.stringify(plan),
      'orders.csv': [
        'id,turbine,type,status,workHours,remainingHours,technicians,interruptible,latestFinish,reported,earliestStart,partsAvailable',
        ...orders,
      ].join('\n'),
      'weather.csv': ['time,windSpeedMps,windDirectionDeg,waveHeightM', ...hours].join('\n'),
    };
  }

  /** Lets some hours pass, mostly to a moment at which vessels are out, and has a few things happen. */
  goOn(last: Revision): void {
    const { random } = this;
    for (const row of this.open) {
      const workedCount = hoursOf(last, row.id).filter((hour) => hour < this.now).length;
      if (row.remainingHours !== undefined) row.totalHours = workedCount + row.remainingHours;
    }
    const times = last.daySheets.flatMap(({ departure, arrival, calls }) =>
      [departure, arrival, ...calls.map(({ time }) => time)].map((time) => Date.parse(time)),
    );
    const soon = times.filter((time) => time > this.now + HOUR / 4 && time < this.now + DAY);
    const offset = this.pick([0, 0, -7, 4, 25, -90, 130]) * 60_000;
    const next =
      soon.length > 0 && random.next() < 0.7 ? this.pick(soon) + offset : this.now + random.below(20) * HOUR;
    this.now = Math.max(next, this.now + HOUR / 4);
    this.story.push(`at ${text(this.now)}`);
    // An export states the hours left only once, so that it is never stale.
    const stated = this.open.filter(({ remainingHours }) => remainingHours !== undefined);
    for (const row of stated) this.restate(row, { remainingHours: undefined });
    if (random.next() < 0.5) this.addOrder(true);
    if (random.next() < 0.3) this.changeForecast();
    if (random.next() < 0.15 && this.hasReports) this.cancelTrip();
    const calm = random.shuffled(this.open.filter((row) => !stated.includes(row)));
    for (const row of calm.slice(0, random.below(3)))
      this.surprise(
        row,
        hoursOf(last, row.id).filter((hour) => hour < this.now),
      );
  }

  private get open(): Row[] {
    return this.rows.filter(({ isGone, status }) => !isGone && status !== 'COMP');
  }

  private pick<T>(choices: readonly T[]): T {
    return choices[this.random.below(choices.length)];
  }

  private addOrder(isRepair: boolean): void {
    const workHours = isRepair ? this.pick([1, 1, 2, 5]) : this.pick([2, 4, 7, 12, 16]);
    const reported = isRepair ? this.now - 60_000 : MONDAY;
    const id = String(101 + this.rows.length);
    this.rows.push({
      id,
      turbine: `T${1 + this.random.below(6)}`,
      status: 'APPR',
      workHours,
      totalHours: workHours,
      technicians: this.pick([2, 2, 3]),
      interruptible: this.random.next() < 0.6,
      isRepair,
      reported,
      notBefore: isRepair ? reported : 0,
      reportedHours: [],
      reportedDates: [],
    });
    if (isRepair) this.story.push(`failure ${id}`);
  }

  /** A spell of high waves comes or goes. It may have begun an hour or two ago. */
  private changeForecast(): void {
    const start = (Math.floor(this.now / HOUR) - 2 + this.random.below(40)) * HOUR;
    for (const time of this.roughHours) if (time > this.now + DAY) this.roughHours.delete(time);
    for (const i of range(0, 2 + this.random.below(10))) this.roughHours.add(start + i * HOUR);
    this.story.push(`rough from ${text(start)}`);
  }

  private cancelTrip(): void {
    const date = dateOf(this.now + this.pick([-1, 0, 1]) * DAY);
    this.cancelled.push({
      date,
      vessel: this.pick([undefined, ...this.terms.vessels.map(({ name }) => name)]),
    });
    this.story.push(`cancelled ${JSON.stringify(this.cancelled.at(-1))}`);
  }

  /** A change of status, length or remaining hours ends what was said of the hours left. */
  private restate(row: Row, changes: Partial<Row>): void {
    const lapses = row.said !== undefined && row.said.hoursLeft > 0;
    Object.assign(row, changes);
    if (lapses || changes.workHours) row.totalHours = row.workHours;
    if (lapses) row.said = undefined;
  }

  private surprise(row: Row, worked: readonly number[]): void {
    const { id: campaign, turbine } = row;
    const { now, site } = this;
    const isFolded = row.said !== undefined || row.totalHours !== row.workHours;
    const say = (hoursLeft: number): void => {
      row.said = { hoursLeft, at: now };
      this.progress.push({
        campaign,
        turbine,
        asOf: text(now),
        ...(hoursLeft > 0 ? { remainingHours: hoursLeft } : { done: true }),
      });
    };
    const ofExport: Record<string, () => unknown> = {
      closes: () => (row.status = 'COMP'),
      vanishes: () => (row.isGone = true),
      grows: () => this.restate(row, { workHours: row.workHours + 1 + this.random.below(6) }),
      'is put off': () => {
        if (isFolded) return;
        row.notBefore = Date.parse(dateOf(now)) + this.pick([2, 3]) * DAY;
        row.pinnedDate = undefined;
      },
      'has hours left by the export': () => {
        if (worked.length === 0 || row.workHours < 3 || row.said || row.notBefore > row.reported) return;
        this.restate(row, { remainingHours: 1 + this.random.below(row.workHours - 1) });
      },
    };
    const ofPeople: Record<string, () => unknown> = {
      'is done': () => say(0),
      'has hours left': () => row.said?.hoursLeft === 0 || say(1 + this.random.below(8)),
      'goes on or off hold': () => this.restate(row, { status: row.status === 'WMATL' ? 'APPR' : 'WMATL' }),
      'is pinned': () => (row.pinnedDate = dateOf(Math.max(now, row.notBefore) + this.pick([1, 2]) * DAY)),
      'was worked otherwise': () => {
        const earlier = worked.filter(
          (hour) => hour < now - 12 * HOUR && !row.reportedDates.includes(site.shiftDateOf(hour)),
        );
        if (earlier.length === 0) return;
        const hours = earlier
          .filter((hour, i) => hour === earlier[0] + i * HOUR)
          .slice(0, this.random.below(3));
        const date = site.shiftDateOf(earlier[0]);
        const [from, until] =
          hours.length > 0 ? [hours[0], hours[0] + hours.length * HOUR].map(text) : [date, date];
        row.reportedHours.push(...hours);
        row.reportedDates.push(date);
        this.progress.push({ campaign, turbine, worked: [{ from, until }] });
      },
    };
    const [what, happen] = this.pick(Object.entries({ ...ofExport, ...(this.hasReports && ofPeople) }));
    happen();
    this.story.push(`${campaign} ${what}`);
  }
}
