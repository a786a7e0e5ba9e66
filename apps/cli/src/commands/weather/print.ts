import type { Dataset, Gap, StreamHoursResponse, WeatherHour } from '@lull/contracts';
import {
  listSome,
  plural,
  protoQuantity,
  quantityFromProto as nameOf,
  WEATHER_QUANTITIES,
  type TimeZone,
} from '@lull/foundation';
import { QUANTITIES, type Quantity } from '@lull/weather';
import { print, printPiece } from '../../output';

type Messages = AsyncIterable<StreamHoursResponse>;

const isoTime = (time: Date | undefined) => time?.toISOString().replace('.000Z', 'Z');
const msOf = (time: Date | undefined): number => time?.getTime() ?? NaN;

/** One JSON document: the dataset's description, and `hours`, member by member. */
export async function printAsJson(dataset: Dataset, messages: Messages): Promise<void> {
  const { members, windHeightM, warnings, files } = dataset;
  const description = {
    windHeightM,
    members: members[0] === '' ? undefined : members,
    coverage: dataset.coverage.map((it) => ({ ...it, quantity: nameOf(it.quantity) })),
    gaps: dataset.gaps.map((it) => ({
      ...it,
      quantity: nameOf(it.quantity),
      start: isoTime(it.start),
      end: isoTime(it.end),
    })),
    warnings,
    files,
  };
  let before = '{"hours":[';
  for await (const { memberIndex, hours } of messages) {
    const member = members[memberIndex] || undefined;
    await printPiece(before + JSON.stringify(hours.map((hour) => hourJson(hour, member))).slice(1, -1));
    before = ',';
  }
  await printPiece(`],${JSON.stringify(description).slice(1)}\n`);
}

function hourJson(hour: WeatherHour, member: string | undefined): object {
  const json: Record<string, unknown> = { member, time: isoTime(hour.time) };
  for (const name of QUANTITIES) if (hour[name] !== undefined) json[name] = hour[name];
  if (hour.filled.length > 0) json.filled = hour.filled.map(nameOf);
  if (hour.lateGustMps !== undefined) json.lateGustMps = hour.lateGustMps;
  if (hour.lowest) json.lowest = { ...hour.lowest, filled: undefined };
  if (hour.highest) json.highest = { ...hour.highest, filled: undefined };
  return json;
}

const TIME_WIDTH = 22;

/** A table of hours for each member, and then what is known, filled and unknown. */
export async function printAsText(dataset: Dataset, messages: Messages, zone: TimeZone): Promise<void> {
  const columns = dataset.coverage.flatMap((it) =>
    it.measuredHourCount > 0 || dataset.members.length > 1 ? (nameOf(it.quantity) ?? []) : [],
  );
  let shownMember = -1;
  for await (const { memberIndex, hours } of messages) {
    if (memberIndex !== shownMember) {
      const member = dataset.members[(shownMember = memberIndex)];
      if (member !== '') print(`${memberIndex === 0 ? '' : '\n'}Member ${member}`);
      print(['time'.padEnd(TIME_WIDTH), ...columns].join('  '));
    }
    await printPiece(hours.map((hour) => `${hourLine(hour, columns, zone)}\n`).join(''));
  }
  const { filesText } = await import('@lull/report');
  print(['', filesText(dataset.files), '', ...summary(dataset, zone)].join('\n'));
}

function hourLine(hour: WeatherHour, columns: Quantity[], zone: TimeZone): string {
  const cells = columns.map((name) => {
    const mark = hour.filled.includes(protoQuantity(name)) ? '*' : ' ';
    return `${(hour[name]?.toFixed(WEATHER_QUANTITIES[name].measured.decimals) ?? '-').padStart(name.length + 1)}${mark}`;
  });
  return `${zone.formatIso(msOf(hour.time))} ${cells.join('')}`.trimEnd();
}

function summary({ start, end, members, windHeightM, coverage, gaps }: Dataset, zone: TimeZone): string[] {
  const span = (it: Pick<Gap, 'start' | 'end'>) =>
    `${zone.formatTime(msOf(it.start))} to ${zone.formatTime(msOf(it.end))}`;
  const lines = coverage.map(({ quantity, measuredHourCount, filledHourCount, unknownHourCount }) => {
    const name = `${nameOf(quantity)}:`.padEnd(18);
    if (measuredHourCount === 0) return `${name}not given`;
    const unknown = gaps.filter((gap) => gap.quantity === quantity && !gap.filled).map(span);
    const rest = `${filledHourCount.toLocaleString('en')} filled (*), ${unknownHourCount.toLocaleString('en')} unknown (-)`;
    return `${name}${plural(measuredHourCount, 'hour')} read, ${rest}${unknown.length > 0 ? `: ${listSome(unknown, 1)}` : ''}`;
  });
  const height =
    windHeightM === undefined ? 'The files state no wind height.' : `Wind is at ${windHeightM} m.`;
  const counted = members.length > 1 ? ` Of ${members.length} members, the first has:` : '';
  return [`${span({ start, end })}, ${zone.name}. ${height}${counted}`, ...lines];
}
