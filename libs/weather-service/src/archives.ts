import { Dataset, type StreamHoursRequest, type StreamHoursResponse } from '@lull/contracts';
import { HOUR_MS, largest, messageOf, smallest } from '@lull/foundation';
import { windHeightOf, type ForecastArchive, type ForecastIssue } from '@lull/weather';
import { hourMessages } from './messages';
import { bufferOf, damaged, decodeDataset, encodeDataset, uint32 } from './stored-format';

/*
 * A stored archive of forecasts is "LULA", the header's length (uint32, little-endian), the header (JSON), and then
 * each issue as a stored dataset of its own, which carries the version.
 */
const MAGIC = 'LULA';

interface Header extends Omit<ForecastArchive, 'issues'> {
  issues: (Omit<ForecastIssue, 'weather'> & { byteCount: number })[];
}

export const isStoredArchive = (bytes: Uint8Array): boolean =>
  bufferOf(bytes).toString('latin1', 0, MAGIC.length) === MAGIC;

export function encodeArchive({ issues, ...remarks }: ForecastArchive): Uint8Array {
  const blocks = issues.map(({ weather }) => encodeDataset(weather));
  const header: Header = {
    ...remarks,
    issues: issues.map(({ issuedMs, isTimeGuessed, fileNames }, i) => ({
      issuedMs,
      isTimeGuessed,
      fileNames,
      byteCount: blocks[i].length,
    })),
  };
  const json = Buffer.from(JSON.stringify(header));
  return Buffer.concat([Buffer.from(MAGIC), uint32(json.length), json, ...blocks]);
}

export function decodeArchive(bytes: Uint8Array, id: string): ForecastArchive {
  const buffer = bufferOf(bytes);
  let at: number;
  let header: Header;
  try {
    at = 8 + buffer.readUInt32LE(4);
    header = JSON.parse(buffer.toString('utf8', 8, at)) as Header;
  } catch (error) {
    throw damaged(id, messageOf(error));
  }
  const issues = header.issues.map(({ byteCount, ...facts }) => ({
    ...facts,
    weather: decodeDataset(buffer.subarray(at, (at += byteCount)), id),
  }));
  return { ...header, issues };
}

/** When each issue is from, and what it covers. */
export function describeArchive(id: string, { issues, warnings, files }: ForecastArchive): Dataset {
  let memberCount = 0;
  const described = issues.map(({ issuedMs, isTimeGuessed, fileNames, weather }) => ({
    issueTime: new Date(issuedMs),
    isTimeGuessed,
    start: new Date(weather.startMs),
    end: new Date(weather.startMs + weather.hourCount * HOUR_MS),
    firstMemberIndex: (memberCount += weather.members.length) - weather.members.length,
    memberCount: weather.members.length,
    windHeightM: weather.windHeightM,
    fileNames,
  }));
  return Dataset.create({
    id,
    start: new Date(smallest(described.map(({ start }) => start.getTime()))),
    end: new Date(largest(described.map(({ end }) => end.getTime()))),
    members: issues.flatMap(({ weather }) => weather.members.map(({ name }) => name)),
    windHeightM: windHeightOf(issues),
    warnings,
    files,
    issues: described,
  });
}

/** The hours of each issue that start in the request's window. */
export function* archiveMessages(
  { issues }: ForecastArchive,
  request: StreamHoursRequest,
): Generator<StreamHoursResponse> {
  let first = 0;
  for (const { weather } of issues) {
    for (const { memberIndex, hours } of hourMessages(weather, request))
      yield { memberIndex: first + memberIndex, hours };
    first += weather.members.length;
  }
}
