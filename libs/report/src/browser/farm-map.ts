import * as Plot from '@observablehq/plot';
import type { ChartDay, FarmData } from '../html/chart-data';
import { legend } from './dom';
import { COLOUR, oneDecimal, plot, RAMP, shortened } from './theme';
import { overlaps } from './time-axis';
import { along } from './wind-rose';

type Turbine = FarmData['turbines'][number];

/** The edges between the classes of wake loss. */
const WAKE_PERCENTS = [5, 10, 20, 30];
const PLUME_LENGTH_ROTORS = 9;
/** Up to this many turbines, the running ones are named too. */
const MAX_NAMED = 40;
/** A farm too big to name every turbine gets the taller map. */
const ROOM = { width: 660, height: 430, tallHeight: 490 };
const MARGINS = { marginLeft: 44, marginRight: 16, marginTop: 26, marginBottom: 38 };

/** The map's bounds and size in pixels, at one scale for both axes. */
function frame(turbines: Turbine[], widthPx: number): Plot.PlotOptions {
  const padKm = 6 * Math.max(...turbines.map((turbine) => turbine.rotorKm));
  const farmKm = (['xKm', 'yKm'] as const).map((key) => Math.max(...turbines.map((turbine) => turbine[key])));
  // A farm in one line still gets a map of some depth.
  const [widthKm, heightKm] = farmKm.map((km) => Math.max(km, Math.max(...farmKm) / 3) + 2 * padKm);
  const pixelsPerKm = Math.min(
    widthPx / widthKm,
    Math.min(widthPx, turbines.length > MAX_NAMED ? ROOM.tallHeight : ROOM.height) / heightKm,
  );
  const around = (km: number, sizeKm: number): number[] => [(km - sizeKm) / 2, (km + sizeKm) / 2];
  return {
    ...MARGINS,
    width: widthKm * pixelsPerKm + MARGINS.marginLeft + MARGINS.marginRight,
    height: heightKm * pixelsPerKm + MARGINS.marginTop + MARGINS.marginBottom,
    x: { domain: around(farmKm[0], widthKm), label: 'East (km)', ticks: 6 },
    y: { domain: around(farmKm[1], heightKm), label: 'North (km)', ticks: 6 },
  };
}

/** The corners of a sketched wake, downwind of a turbine. */
function plume({ id, xKm, yKm, rotorKm }: Turbine, fromDeg: number): Pick<Turbine, 'id' | 'xKm' | 'yKm'>[] {
  const corners = [
    [0, -0.5],
    [PLUME_LENGTH_ROTORS, -1],
    [PLUME_LENGTH_ROTORS, 1],
    [0, 0.5],
  ];
  return corners.map(([downwind, across]) => {
    const [aheadX, aheadY] = along(fromDeg + 180, downwind * rotorKm);
    const [asideX, asideY] = along(fromDeg + 90, across * rotorKm);
    return { id, xKm: xKm + aheadX + asideX, yKm: yKm + aheadY + asideY };
  });
}

/** The farm on one day, and its legends. */
export function farmMap(day: ChartDay, data: FarmData, widthPx = ROOM.width): Element[] {
  const turbines = data.turbines.map((turbine, i) => ({
    ...turbine,
    wakePercent: day.wakeLossPercents.at(i) ?? 0,
  }));
  type Shaded = (typeof turbines)[number];
  const outIds = data.outages.filter((outage) => overlaps(outage, day)).map((outage) => outage.turbine);
  const stopped = turbines.filter(({ id }) => day.down.includes(id));
  const out = turbines.filter(({ id }) => outIds.includes(id) && !day.down.includes(id));
  const running = turbines.filter(({ id }) => !outIds.includes(id) && !day.down.includes(id));
  const { directionDeg } = day;
  const plumes =
    data.hasWakes && directionDeg !== undefined ? running.flatMap((one) => plume(one, directionDeg)) : [];
  const r = Math.max(2, Math.min(8, (62 * Math.sqrt(widthPx / ROOM.width)) / Math.sqrt(turbines.length)));
  const at = { x: 'xKm', y: 'yKm' };
  const title = ({ id, wakePercent }: Shaded): string => `${id}: wakes take ${oneDecimal(wakePercent)}%`;
  const name = {
    ...at,
    text: ({ id }: Turbine) => shortened(id, 12),
    lineAnchor: 'bottom',
    stroke: COLOUR.paper,
  } as const;
  const drawing = plot(`The farm on ${day.label}`, {
    ...frame(turbines, widthPx),
    color: { type: 'threshold', domain: WAKE_PERCENTS, range: RAMP },
    marks: [
      Plot.frame({ stroke: COLOUR.faint }),
      Plot.line(plumes, { ...at, z: 'id', fill: COLOUR.grey, fillOpacity: 0.2, stroke: 'none', clip: true }),
      Plot.dot(stopped, {
        ...at,
        r: r * 1.45 + 2,
        symbol: 'diamond2',
        fill: COLOUR.orange,
        stroke: COLOUR.ink,
        strokeWidth: 1,
      }),
      Plot.dot([...running, ...stopped], {
        ...at,
        r,
        fill: 'wakePercent',
        stroke: COLOUR.muted,
        strokeWidth: 0.7,
        title,
      }),
      Plot.dot(out, {
        ...at,
        r,
        symbol: 'square',
        fill: COLOUR.grey,
        title: ({ id }: Turbine) => `${id}: outage`,
      }),
      Plot.text(turbines.length <= MAX_NAMED ? [...running, ...out] : out, {
        ...name,
        dy: -r - 3,
        fontSize: 10.5,
        fill: COLOUR.muted,
      }),
      Plot.text(stopped, { ...name, dy: -r * 1.8 - 4, fontWeight: 700, fill: COLOUR.ink }),
    ],
  });
  const shades = RAMP.map((colour, i) => ({
    label:
      i < WAKE_PERCENTS.length
        ? `${WAKE_PERCENTS[i - 1] ?? 0}–${WAKE_PERCENTS[i]}%`
        : `${WAKE_PERCENTS[i - 1]}%+`,
    colour,
    shape: 'dot' as const,
  }));
  const marks = legend([
    { label: 'stopped', colour: COLOUR.orange, shape: 'diamond' },
    out.length > 0 && { label: 'outage', colour: COLOUR.grey },
  ]);
  return [drawing, marks, ...(data.hasWakes ? [legend(shades, 'Wakes take')] : [])];
}

/** `mean hub wind 8.2 m/s from 270°`, for a map's caption. */
export function windPhrase({ windMps, directionDeg }: ChartDay): string {
  const from = directionDeg === undefined ? '' : ` from ${Math.round(directionDeg) % 360}°`;
  return windMps === undefined ? 'wind unknown' : `mean hub wind ${oneDecimal(windMps)} m/s${from}`;
}
